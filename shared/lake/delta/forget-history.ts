import pLimit from 'p-limit';
import { readCheckpoint, writeCheckpoint } from './checkpoint.js';
import type { DeltaTable } from './delta-table.js';
import { CONCURRENT_CALLS } from './log.js';

const foldersAbove = (path: string): string[] =>
  path
    .split('/')
    .slice(0, -1)
    .map((_name, i, names) => names.slice(0, i + 1).join('/'));

/**
 * Leaves a table its present rows and nothing else: no earlier version, no statistics or name of a file that has left,
 * and no file that was never committed. No writer may be at work. It can be repeated after a kill.
 */
export async function forgetHistory(table: DeltaTable): Promise<void> {
  const { log, storage, database, root } = table;
  const base = await table.snapshot();
  // Files without a log are those of a first write that failed.
  if (!base) return (await storage.list(root)).length > 0 ? storage.deleteFolder(root) : undefined;
  // The last commit stays, so it must be one that names no file.
  const { columns, partitionBy } = base;
  const { outcome } = await table.commit(base, { operation: 'ERASE', columns, partitionBy, add: [], remove: [] });
  const state = await table.state();
  if (outcome === 'conflicted' || !state) throw new Error(`${root} was changed while its history was being deleted.`);
  const { version } = state.snapshot;
  await writeCheckpoint(log, database, { ...state, tombstones: new Map() });
  await readCheckpoint(log, database, version);
  // Otherwise this process would put the names of the deleted files into its next checkpoint.
  table.forgetState();

  const { commits, checkpoints } = await log.list();
  const expired = [...checkpoints, ...commits].filter((file) => file.version < version);
  // One at a time and oldest first: readers rely on the log having no holes.
  for (const { path } of expired.sort((a, b) => a.version - b.version)) await storage.delete(path);

  const unused = (await storage.list(root))
    .map(({ path }) => path.slice(root.length + 1))
    .filter((path) => !/^_(delta_log|freightlake)\//.test(path) && !state.files.has(path));
  // A partition's folder bears its value.
  const inUse = new Set([...state.files.keys()].flatMap(foldersAbove));
  const emptied = new Set(unused.flatMap((path) => foldersAbove(path).find((folder) => !inUse.has(folder)) ?? []));
  const limit = pLimit(CONCURRENT_CALLS);
  await limit.map(emptied, (folder) => storage.deleteFolder(`${root}/${folder}`));
  await limit.map(
    unused.filter((path) => foldersAbove(path).every((folder) => inUse.has(folder))),
    (path) => storage.delete(`${root}/${path}`),
  );
}
