import type { Client } from 'pg';
import { UsageError, messageOf } from '../../base/errors.js';
import type { Domain } from '../../catalog/models/domain.js';

export const POSTGRES_SETTING = 'FREIGHTLAKE_POSTGRES';

const CONNECT_MILLIS = 15_000;
/** A table that someone holds locked must not hold up the lake for ever. */
const STATEMENT_MILLIS = 600_000;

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
    client = new pg.Client({
      connectionString,
      application_name: 'freightlake',
      connectionTimeoutMillis: CONNECT_MILLIS,
      query_timeout: STATEMENT_MILLIS,
    });
  } catch {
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
      throw new Error(`Cannot connect to the PostgreSQL server in ${POSTGRES_SETTING}: ${messageOf(cause)}`);
    });
    return await work(client);
  } catch (error) {
    const message = secrets.reduce<string>((text, secret) => text.replaceAll(String(secret), '***'), messageOf(error));
    throw error instanceof UsageError ? new UsageError(message) : new Error(message);
  } finally {
    await client.end();
  }
}
