import { hasAllBounds } from '../../lake/delta/actions.js';
import { DAY_MS, readCheckpoint, writeCheckpoint } from '../../lake/delta/checkpoint.js';
import type { DeltaTable } from '../../lake/delta/delta-table.js';
import { loadVersion } from '../../lake/delta/load-state.js';
import { lastCommitBy } from '../../lake/delta/time-travel.js';
import { TimeBudget } from './time-budget.js';

export const LOG_RETENTION_DAYS = 30;
const FILES_AT_A_TIME = 200;

/** Checkpoints the latest version. False if that was not needed. */
export async function checkpoint(table: DeltaTable): Promise<boolean> {
  const state = await table.state();
  if (!state) return false;
  const { log, storage, database } = table;
  const { version, files } = state.snapshot;
  const isCovered =
    version === 0 || ((await log.hintedCheckpoint()) === version && (await storage.stat(log.checkpointPath(version))));
  // Version 0.1 showed other readers such a file's partial bounds. A new checkpoint hides them.
  if (isCovered && files.every(hasAllBounds)) return false;
  await writeCheckpoint(log, database, state);
  return true;
}

/** Forgets the versions that were replaced more than `retainDays` ago. Returns how many log files it deleted. */
export async function cleanLog(
  table: DeltaTable,
  retainDays = LOG_RETENTION_DAYS,
  budget = new TimeBudget(),
): Promise<number> {
  const { log, storage, database } = table;
  const listing = await log.list();
  const oldestKept = (await lastCommitBy(log, listing.commits, Date.now() - retainDays * DAY_MS))?.version ?? 0;
  const expired = [...listing.checkpoints, ...listing.commits].filter((file) => file.version < oldestKept);
  if (expired.length === 0) return 0;

  // From here on this checkpoint is the only record of the older commits, so it is written afresh and read back.
  const hintExpires = ((await log.hintedCheckpoint()) ?? -1) <= oldestKept;
  await writeCheckpoint(log, database, await loadVersion(log, database, listing, oldestKept), hintExpires);
  await readCheckpoint(log, database, oldestKept);

  // One at a time and oldest first: readers rely on the log having no holes.
  for (const [deleted, file] of expired.sort((a, b) => a.version - b.version).entries()) {
    if (deleted >= FILES_AT_A_TIME && budget.mustStop()) return deleted;
    await storage.delete(file.path);
  }
  return expired.length;
}
