import { randomUUID } from 'node:crypto';
import { fingerprint } from '../base/hash.js';
import type { Session } from '../lake/sql/session.js';
import { literal, readParquet } from '../lake/sql/text.js';
import type { Run } from './step.js';

export const STAGING = 'control/staging';

/** Where a run's machines leave plans and results for each other. It is removed when the run ends. */
export function stagingFolder({ runId }: Run): string {
  return `${STAGING}/${fingerprint(runId).toString(16)}`;
}

/** Leaves a query's rows there, and returns their path. */
export async function stage(session: Session, run: Run, sql: string): Promise<string> {
  const local = session.scratchPath('.parquet');
  const path = `${stagingFolder(run)}/rows-${randomUUID()}.parquet`;
  await session.run(`copy (${sql}) to ${literal(local)}`);
  await session.storage.moveIn(local, path);
  return path;
}

export async function stagedSql(session: Session, paths: readonly string[]): Promise<string> {
  return `from ${readParquet(await session.localFiles(paths))}`;
}
