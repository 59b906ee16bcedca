import { gunzipSync, gzipSync } from 'node:zlib';
import type { Action } from './actions.js';
import type { Log } from './log.js';

/*
 * A run starts by loading every table, and reading a Parquet checkpoint takes a DuckDB query. So the newest one is also
 * kept as JSON, outside the log, where other readers never look. It may be deleted at any time.
 */

interface Copy {
  /** Of the checkpoint file. The copy is used only while that very file is in place. */
  etag: string | undefined;
  version: number;
  actions: Action[];
}

export const copyPath = ({ root }: Log): string => `${root}/_freightlake/checkpoint.json.gz`;

export async function writeCheckpointCopy(log: Log, version: number, actions: Action[]): Promise<void> {
  const copy: Copy = { etag: (await log.storage.stat(log.checkpointPath(version)))?.etag, version, actions };
  await log.storage.write(copyPath(log), gzipSync(JSON.stringify(copy)));
}

export async function readCheckpointCopy(log: Log, version: number): Promise<Action[] | undefined> {
  const [content, original] = await Promise.all([
    log.storage.read(copyPath(log)),
    log.storage.stat(log.checkpointPath(version)),
  ]);
  if (!content || !original) return undefined;
  try {
    const copy = JSON.parse(gunzipSync(content).toString()) as Copy;
    return copy.version === version && copy.etag === original.etag ? copy.actions : undefined;
  } catch {
    return undefined;
  }
}
