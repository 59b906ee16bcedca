import type { Client } from 'pg';
import { UsageError, hasCode, messageOf } from '../../base/errors.js';
import type { Domain } from '../../catalog/models/domain.js';

export const POSTGRES_SETTING = 'FREIGHTLAKE_POSTGRES';

const CONNECT_MILLIS = 15_000;
/** A table that someone holds locked must not hold up the lake for ever. */
const STATEMENT_MILLIS = 600_000;

/** Loopback, or the folder of a Unix socket. */
const THIS_MACHINE = /^(localhost|127(\.\d+){3}|::1|\/.*)$/i;

function cureFor(error: unknown): string {
  const message = messageOf(error);
  if (message.includes('does not support SSL')) {
    return '. Turn on TLS there, or add sslmode=disable to the URL to send the password and the rows unencrypted.';
  }
  return message.includes('certificate')
    ? '. Use the host name that the certificate has, and if your own authority issued it, add sslrootcert=FILE to the URL.'
    : '';
}

/** The tables that a domain reads from PostgreSQL. */
export interface SourceDatabase {
  domain: Domain;
  /** By source, the names that its table may have. The first is the one that `schema` gives it. */
  tables: Record<string, string[]>;
  /** A SQL script that creates them. */
  schema: URL;
  /** The dotted path of the setting that says how many minutes a pull reads behind its cursor. */
  overlapSetting: string;
}

/** Connects for the length of `work`. No error that leaves here holds the URL or its password. */
export async function withPostgres<T>(env: NodeJS.ProcessEnv, work: (client: Client) => Promise<T>): Promise<T> {
  const connectionString = env[POSTGRES_SETTING] ?? '';
  const { default: pg } = await import('pg');
  let client: Client;
  try {
    if (!/^postgres(ql)?:\/\//.test(connectionString)) throw new Error('Not a PostgreSQL URL');
    const { host } = new pg.Client({ connectionString });
    client = new pg.Client({
      connectionString,
      // Only a default: the URL's own sslmode overrides it.
      ...(!THIS_MACHINE.test(host) && !process.env.PGSSLMODE && { ssl: true }),
      application_name: 'freightlake',
      connectionTimeoutMillis: CONNECT_MILLIS,
      query_timeout: STATEMENT_MILLIS,
    });
  } catch (error) {
    if (hasCode(error, 'ENOENT', 'EACCES')) {
      throw new UsageError(
        `A certificate or key file that ${POSTGRES_SETTING} names cannot be read: ${messageOf(error)}`,
      );
    }
    throw new UsageError(
      `Set ${POSTGRES_SETTING} to a URL such as postgres://user:password@host:5432/database, with any special character percent-encoded.`,
    );
  }
  // A connection that drops also fails the query in progress, which is where it is reported.
  client.on('error', () => {});
  const secrets = [connectionString, client.password].filter((secret) => typeof secret === 'string' && secret !== '');
  try {
    await client.connect().catch((error: unknown) => {
      const cause = error instanceof AggregateError ? (error.errors[0] as unknown) : error;
      throw new Error(
        `Cannot connect to the PostgreSQL server in ${POSTGRES_SETTING}: ${messageOf(cause)}${cureFor(cause)}`,
      );
    });
    return await work(client);
  } catch (error) {
    const message = secrets.reduce<string>((text, secret) => text.replaceAll(String(secret), '***'), messageOf(error));
    throw error instanceof UsageError ? new UsageError(message) : new Error(message);
  } finally {
    await client.end();
  }
}
