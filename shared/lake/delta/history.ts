import pLimit from 'p-limit';
import { commitInfoOf, toDataFile, type Add, type Remove } from './actions.js';
import { CONCURRENT_CALLS, type Log } from './log.js';
import type { HistoryEntry } from './types.js';

function tally(actions: readonly (Add | Remove | undefined)[]): { files: number; rows: number } {
  const total = { files: 0, rows: 0 };
  for (const action of actions) {
    const rows = action ? toDataFile(action)?.rows : 0;
    if (rows !== 0) total.files++;
    if (action?.dataChange) total.rows += rows ?? 0;
  }
  return total;
}

export async function readHistory(log: Log, limit: number): Promise<HistoryEntry[]> {
  const newest = (await log.list()).commits.reverse().slice(0, limit);
  const entries = await pLimit(CONCURRENT_CALLS).map(newest, async ({ version, modifiedAt }) => {
    const actions = (await log.read(version))?.actions;
    if (!actions) return [];
    const info = commitInfoOf(actions);
    const added = tally(actions.map((action) => action.add));
    const removed = tally(actions.map((action) => action.remove));
    return {
      version,
      time: new Date(info.timestamp ?? modifiedAt).toISOString(),
      operation: info.operation ?? 'unknown',
      details: info.operationParameters ?? {},
      rowsAdded: added.rows,
      rowsRemoved: removed.rows,
      filesAdded: added.files,
      filesRemoved: removed.files,
    };
  });
  return entries.flat();
}
