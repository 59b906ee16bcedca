import type { TokenCredential } from '@azure/identity';
import { Connection, Request } from 'tedious';

/** Serverless SQL can take minutes to wake. */
const TIMEOUT_MS = 180_000;

export interface SqlConnection {
  run(batch: string): Promise<void>;
  close(): void;
}

export async function connectToSql(
  server: string,
  database: string,
  credential: TokenCredential,
): Promise<SqlConnection> {
  const connection = new Connection({
    server,
    authentication: { type: 'token-credential', options: { credential } },
    options: { database, encrypt: true, connectTimeout: TIMEOUT_MS, requestTimeout: TIMEOUT_MS },
  });
  // A lost connection also fails the request that is running, which is where it is reported.
  connection.on('error', () => {});
  await new Promise<void>((resolve, reject) => connection.connect((error) => (error ? reject(error) : resolve())));
  return {
    run: (batch) =>
      new Promise((resolve, reject) => {
        connection.execSqlBatch(new Request(batch, (error) => (error ? reject(error) : resolve())));
      }),
    close: () => connection.close(),
  };
}
