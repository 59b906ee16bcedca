import { writeFile } from 'node:fs/promises';
import type { Database } from '../sql/database.js';
import { literal, pathList, readParquet } from '../sql/text.js';
import { MissingFileError } from '../storage/storage.js';
import type { Action } from './actions.js';
import { writeCheckpointCopy } from './checkpoint-copy.js';
import { toLines, type Log } from './log.js';
import { actionsOf, replay, type TableState } from './table-state.js';

export const DAY_MS = 86_400_000;
const TOMBSTONE_DAYS = 7;

const TEXT_MAP = 'map(varchar, varchar)';
const ACTION_TYPES = {
  protocol: 'struct(minReaderVersion integer, minWriterVersion integer)',
  metaData: `struct(id varchar, name varchar, description varchar, format struct(provider varchar, options ${TEXT_MAP}),
    schemaString varchar, partitionColumns varchar[], configuration ${TEXT_MAP}, createdTime bigint)`,
  txn: 'struct(appId varchar, version bigint, lastUpdated bigint)',
  add: `struct(path varchar, partitionValues ${TEXT_MAP}, size bigint, modificationTime bigint, dataChange boolean,
    stats varchar)`,
  remove: 'struct(path varchar, deletionTimestamp bigint, dataChange boolean)',
};

/** With `hint`, `_last_checkpoint` is pointed at it. */
export async function writeCheckpoint(log: Log, database: Database, state: TableState, hint = true): Promise<void> {
  const { version } = state.snapshot;
  const actions = actionsOf(state, Date.now() - TOMBSTONE_DAYS * DAY_MS);
  const columns = Object.entries(ACTION_TYPES).map(([name, type]) => `${name}: ${literal(type)}`);
  await database.withSession(async (session) => {
    const [json, parquet] = [session.scratchPath('.json'), session.scratchPath('.parquet')];
    await writeFile(json, toLines(actions));
    await session.run(
      `copy (from read_json(${pathList([json])}, format = 'newline_delimited', hive_partitioning = false,
         columns = {${columns.join(', ')}}))
       to ${literal(parquet)} (format parquet, compression snappy)`,
    );
    await log.storage.moveIn(parquet, log.checkpointPath(version));
  });
  if (!hint) return;
  await writeCheckpointCopy(log, version, actions);
  // Last, and with these two fields alone: Synapse fails on a longer hint.
  await log.storage.write(log.hintPath, JSON.stringify({ version, size: actions.length }));
}

export async function readCheckpoint(log: Log, database: Database, version: number): Promise<TableState> {
  // Not through the file cache: a table that is dropped and made again reuses these names.
  const content = await log.storage.read(log.checkpointPath(version));
  if (!content) throw new MissingFileError(log.checkpointPath(version));
  const rows = await database.withSession(async (session) => {
    const parquet = session.scratchPath('.parquet');
    await writeFile(parquet, content);
    // Merging into an empty object drops the null fields.
    return session.values<string>(
      `select json_merge_patch('{}', to_json(action))
       from ${readParquet([parquet])} action`,
    );
  });
  return replay(log.root, undefined, [{ version, actions: rows.map((row) => JSON.parse(row) as Action) }]);
}
