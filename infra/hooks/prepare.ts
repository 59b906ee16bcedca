import { randomBytes } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { messageOf } from '../../shared/base/errors.js';
import { batchesOf, SCRIPT_DATABASES } from '../../shared/serve/synapse/scripts.js';
import { blockedAddress } from './firewall.js';
import type { SqlConnection } from './sql-connection.js';

const RETRY_SECONDS = 20;
/** Ten minutes, the longest that a new role should need to take effect. */
const ATTEMPTS = 30;

/** What a new deployment answers until its roles, firewall rule and SQL endpoint are in place. */
const NOT_READY = [
  /refused access|not authorized/i,
  /Login failed|Cannot open (server|database)|is not allowed to access|Failed to connect/i,
  /warming up|not currently available|exclusive lock/i,
  /cannot be listed|cannot be opened|Resolving Delta logs/i,
];

interface SynapseScript {
  file: string;
  database: string;
  sql: string;
}

export function readScripts(): Promise<SynapseScript[]> {
  return Promise.all(
    Object.entries(SCRIPT_DATABASES).map(async ([file, database]) => {
      const sql = await readFile(new URL(`../synapse/${file}`, import.meta.url), 'utf8');
      return { file, database, sql };
    }),
  );
}

/** Everything that touches Azure. */
export interface Deployment {
  lakeUrl: string;
  createTables(): Promise<void>;
  /** Absent when Synapse is switched off. */
  synapse?: {
    scripts: SynapseScript[];
    connect(database: string): Promise<SqlConnection>;
    admit(address: string): Promise<void>;
  };
  wait(seconds: number): Promise<void>;
  log(line: string): void;
}

/** The tables come first, because Synapse reads a table's log when it creates the view. */
export async function prepareDeployment(deployment: Deployment): Promise<void> {
  const { synapse, log } = deployment;
  await untilReady(deployment, 'Creating the empty tables', () => deployment.createTables());
  if (!synapse) return log('Synapse is switched off, so there are no views to create.');

  const variables = {
    GoldUrl: `${new URL(deployment.lakeUrl).origin.replace('.blob.', '.dfs.')}/gold`,
    // The key guards no secret and is never opened by password, so nobody needs to keep this.
    MasterKeyPassword: `Aa1!${randomBytes(24).toString('base64url')}`,
  };
  let admitted: string | undefined;
  const connect = (database: string): Promise<SqlConnection> =>
    synapse.connect(database).catch(async (error: unknown) => {
      const address = blockedAddress(causeOf(error));
      if (address && address !== admitted) {
        log(`Adding this machine's address, ${address}, to the Synapse firewall as the rule "deployer".`);
        await synapse.admit(address);
        admitted = address;
      }
      throw error;
    });

  for (const { file, database, sql } of synapse.scripts) {
    await untilReady(deployment, `Applying ${file}`, async () => {
      const connection = await connect(database);
      try {
        for (const batch of batchesOf(sql, variables)) await connection.run(batch);
      } finally {
        connection.close();
      }
    });
  }
}

/** The SQL driver wraps several server messages in one error that has no message of its own. */
function causeOf(error: unknown): string {
  return error instanceof AggregateError ? error.errors.map(messageOf).join(' ') : messageOf(error);
}

async function untilReady({ wait, log }: Deployment, step: string, work: () => Promise<void>): Promise<void> {
  log(`${step}…`);
  for (let attempt = 1; ; attempt++) {
    try {
      return await work();
    } catch (error) {
      const cause = causeOf(error);
      if (attempt === ATTEMPTS || !NOT_READY.some((pattern) => pattern.test(cause))) {
        throw new Error(`${step} failed: ${cause}`, { cause: error });
      }
      log(`Azure is not ready; trying again in ${RETRY_SECONDS} s. ${cause.split('\n')[0]}`);
      await wait(RETRY_SECONDS);
    }
  }
}
