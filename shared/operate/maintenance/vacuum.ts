import pLimit from 'p-limit';
import { sum } from '../../base/batches.js';
import { UsageError } from '../../base/errors.js';
import { pathOf } from '../../lake/delta/actions.js';
import { DAY_MS } from '../../lake/delta/checkpoint.js';
import type { DeltaTable } from '../../lake/delta/delta-table.js';
import { CONCURRENT_CALLS, type Log } from '../../lake/delta/log.js';
import { assertWritable } from '../../lake/delta/protocol.js';
import { lastCommitBy } from '../../lake/delta/time-travel.js';
import { TimeBudget } from './time-budget.js';

export const DEFAULT_RETENTION_DAYS = 7;
const MIN_RETENTION_DAYS = 1;
const FILES_AT_A_TIME = 500;

export interface Deleted {
  files: number;
  bytes: number;
}

export function assertSafeRetention(days: number): void {
  if (Number.isFinite(days) && days >= MIN_RETENTION_DAYS) return;
  throw new UsageError(
    `Old files must be kept for at least ${MIN_RETENTION_DAYS} day, not ${days}: ` +
      'a running query or an unfinished run may still need them.',
  );
}

/** Delta leaves names that start with `_` or `.` to other uses, partition folders excepted. */
function isDataFile(path: string): boolean {
  return path.endsWith('.parquet') && !path.split('/').some((name) => /^[_.][^=]*$/.test(name));
}

/** From the commits themselves, since checkpoints drop tombstones that a longer retention still needs. */
async function pathsRemovedSince(log: Log, time: number): Promise<string[]> {
  const { commits } = await log.list();
  const before = (await lastCommitBy(log, commits, time))?.version ?? -1;
  const recent = commits.filter((commit) => commit.version > before);
  const paths = await pLimit(CONCURRENT_CALLS).map(recent, async ({ version }) =>
    ((await log.read(version))?.actions ?? []).flatMap(({ remove }) => (remove ? pathOf(remove) : [])),
  );
  return paths.flat();
}

/** Deletes the files that left the table over `retainDays` ago, and those as old that no commit ever added. */
export async function vacuum(
  table: DeltaTable,
  retainDays = DEFAULT_RETENTION_DAYS,
  budget = new TimeBudget(),
): Promise<Deleted> {
  assertSafeRetention(retainDays);
  const cutoff = Date.now() - retainDays * DAY_MS;
  // Listed before the log is read, so that a file committed meanwhile is seen as needed.
  const stored = await table.storage.list(table.root);
  const state = await table.state();
  // Without a log there is no telling a failed first write from a table whose log was lost.
  if (!state) return { files: 0, bytes: 0 };
  assertWritable(table.root, state.protocol);

  const needed = new Set([...state.files.keys(), ...(await pathsRemovedSince(table.log, cutoff))]);
  const expired = stored.filter((file) => {
    const path = file.path.slice(table.root.length + 1);
    return isDataFile(path) && !needed.has(path) && (state.tombstones.get(path) ?? file.modifiedAt) < cutoff;
  });
  const deleted = { files: 0, bytes: 0 };
  do {
    const files = expired.splice(0, FILES_AT_A_TIME);
    await pLimit(CONCURRENT_CALLS).map(files, (file) => table.storage.delete(file.path, file.etag));
    deleted.files += files.length;
    deleted.bytes += sum(files.map((file) => file.size));
  } while (expired.length > 0 && !budget.mustStop());
  return deleted;
}
