import pLimit from 'p-limit';
import { commitInfoOf, toDataFile } from './actions.js';
import { CONCURRENT_CALLS, type Log } from './log.js';
import type { DataFile, FileChanges, Snapshot } from './types.js';

/** Those of these files that storage no longer holds. Only files that have left the table can have been vacuumed. */
export async function vacuumedFiles(log: Log, files: readonly DataFile[], latest: Snapshot): Promise<DataFile[]> {
  const live = new Set(latest.files.map((file) => file.path));
  const departed = files.filter((file) => !live.has(file.path));
  const found = await pLimit(CONCURRENT_CALLS).map(departed, (file) => log.storage.stat(`${log.root}/${file.path}`));
  return departed.filter((_, i) => !found[i]);
}

/**
 * The rows at `since`, plus those of `added`, less those of `removed`, are the snapshot's rows.
 * Compaction is ignored, so an added file may since have been merged away, and a removed one may hold added rows.
 */
export async function changesSince(log: Log, since: number, snapshot: Snapshot): Promise<FileChanges | undefined> {
  if (since < 0) return { added: [...snapshot.files], removed: [] };
  const balances = new Map<string, { file: DataFile; count: number }>();
  let version = snapshot.dataVersion;
  while (version > since) {
    const actions = (await log.read(version))?.actions;
    if (!actions) return undefined;
    // The files removed along with a schema may not fit the present one.
    if (actions.some((action) => action.metaData) && actions.some((action) => action.remove)) return undefined;
    for (const { add, remove } of actions.toReversed()) {
      const action = add ?? remove;
      if (!action?.dataChange) continue;
      const file = toDataFile(action);
      if (!file) return undefined;
      if (file.rows > 0)
        balances.set(file.path, { file, count: (balances.get(file.path)?.count ?? 0) + (add ? 1 : -1) });
    }
    version = Math.min(version - 1, commitInfoOf(actions).previousDataVersion ?? Infinity);
  }
  if (version !== since) return undefined;

  // A restore across a compaction can bring the same file in a second time.
  const filesWith = (sign: number): DataFile[] =>
    [...balances.values()]
      .reverse()
      .flatMap(({ file, count }) => Array<DataFile>(Math.max(0, count * sign)).fill(file));
  const changes = { added: filesWith(1), removed: filesWith(-1) };
  const gone = await vacuumedFiles(log, [...changes.added, ...changes.removed], snapshot);
  return gone.length > 0 ? undefined : changes;
}
