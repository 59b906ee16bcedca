import { randomUUID } from 'node:crypto';
import pLimit from 'p-limit';
import { PermanentError, messageOf } from '../errors.js';
import type { Session } from '../sql/session.js';
import { emptyRelationSql, identifier, identifiers, literal, type Column } from '../sql/text.js';
import { CONCURRENT_CALLS } from './log.js';
import { partitionFolder, placeholderPartition } from './partitions.js';
import { columnNamed, toSchemaString } from './schema.js';
import { fileStatistics, type WrittenStats } from './statistics.js';
import type { DataFile, TableLayout } from './types.js';

export interface WriteRequest {
  root: string;
  sql: string;
  partitionBy: string[];
  /** An ordinary column, each of whose values gets files of its own. */
  splitBy?: string;
}

/** A data file that is still on scratch disk. Like every data file, it lacks the partition columns. */
export interface LocalDataFile {
  localPath: string;
  file: DataFile;
}

type Entries<T> = { key: string; value: T }[];

interface CopiedFile {
  filename: string;
  count: string;
  file_size_bytes: string;
  column_statistics: Entries<Entries<string>>;
  partition_keys: Entries<string | null> | null;
}

const SPLIT = '__split';
const PARQUET_OPTIONS = 'format parquet, compression snappy, write_bloom_filter false, return_stats';

function rethrowSqlError(cause: unknown): never {
  const passing = /^(IO|Out of Memory|INTERRUPT) Error/.test(messageOf(cause));
  throw new (passing ? Error : PermanentError)(messageOf(cause), { cause });
}

function toObject<T>(entries: Entries<T> | null | undefined): Record<string, T> {
  return Object.fromEntries((entries ?? []).map(({ key, value }) => [key, value]));
}

function checkedPartition(layout: TableLayout, values: Record<string, string | null>): Record<string, string> {
  return Object.fromEntries(
    layout.partitionBy.map((name) => {
      const value = values[name];
      if (value && (columnNamed(layout, name).type !== 'DATE' || /^\d{4}-\d\d-\d\d$/.test(value))) return [name, value];
      throw new PermanentError(
        `${layout.root} is partitioned by ${name}, which is ${value || 'null or empty'} in some rows. ` +
          'Reject those rows, or give the column a default.',
      );
    }),
  );
}

function describeFile(layout: TableLayout, copied: CopiedFile, partition: Record<string, string>): LocalDataFile {
  const stats = toObject(copied.column_statistics);
  const file = {
    path: `${partitionFolder(layout.partitionBy, partition)}part-${randomUUID()}.snappy.parquet`,
    size: Number(copied.file_size_bytes),
    modifiedAt: Date.now(),
    partition,
    rows: Number(copied.count),
    ...fileStatistics(storedColumns(layout), ({ name }): WrittenStats => toObject(stats[identifier(name)])),
  };
  return { localPath: copied.filename, file };
}

async function copy(session: Session, sql: string, folders: readonly string[]): Promise<CopiedFile[]> {
  const partitioning = folders.length > 0 ? `, partition_by (${identifiers(folders)})` : '';
  const target = literal(session.scratchPath(partitioning ? '' : '.parquet'));
  const statement = `copy (${sql}\n) to ${target} (${PARQUET_OPTIONS}${partitioning})`;
  const result = await session.connection.runAndReadAll(statement).catch(rethrowSqlError);
  return result.getRowObjectsJson() as unknown as CopiedFile[];
}

/** The columns that the Parquet files hold. The log holds the others. */
export function storedColumns({ columns, partitionBy }: TableLayout): Column[] {
  return columns.filter(({ name }) => !partitionBy.includes(name));
}

/** Runs the query once, into Parquet files on the session's scratch disk. */
export async function writeLocalDataFiles(
  session: Session,
  { root, sql, partitionBy, splitBy }: WriteRequest,
): Promise<{ columns: Column[]; files: LocalDataFile[] }> {
  const layout = { root, columns: await session.describe(sql), partitionBy };
  toSchemaString(root, layout.columns);
  placeholderPartition(layout);
  // Hashed, since the value itself may not be fit for a folder's name.
  const split =
    splitBy === undefined ? undefined : `hash(${identifier(columnNamed(layout, splitBy).name)}) as ${SPLIT}`;
  const copied = split
    ? await copy(session, `select *, ${split} from (${sql}\n)`, [...partitionBy, SPLIT])
    : await copy(session, sql, partitionBy);
  const files = copied
    .filter((file) => Number(file.count) > 0)
    .map((file) => describeFile(layout, file, checkedPartition(layout, toObject(file.partition_keys))));
  return { columns: layout.columns, files };
}

/** Writes a query's rows as one file of the given partition, in the query's order. It must yield the stored columns. */
export async function writePartitionFile(
  session: Session,
  layout: TableLayout,
  partition: Record<string, string>,
  sql: string,
): Promise<DataFile> {
  const locals = (await copy(session, sql, [])).map((copied) => describeFile(layout, copied, partition));
  const [file] = await storeDataFiles(session, layout.root, locals);
  if (!file) throw new Error(`DuckDB wrote no file for ${layout.root}.`);
  return file;
}

export async function writeEmptyFile(session: Session, layout: TableLayout): Promise<DataFile> {
  return writePartitionFile(session, layout, placeholderPartition(layout), emptyRelationSql(storedColumns(layout)));
}

/** Moves files into the table's folder. No reader sees them until a commit adds them. */
export async function storeDataFiles(
  session: Session,
  root: string,
  locals: readonly LocalDataFile[],
): Promise<DataFile[]> {
  const limit = pLimit(CONCURRENT_CALLS);
  const moves = locals.map(({ localPath, file }) =>
    limit(() => session.storage.moveIn(localPath, `${root}/${file.path}`)),
  );
  // Even after a failure, no move may outlive the session's scratch folder.
  await Promise.allSettled(moves);
  await Promise.all(moves);
  return locals.map(({ file }) => file);
}

/** Runs the query once and stores its rows as data files. It commits nothing. */
export async function writeDataFiles(
  session: Session,
  request: WriteRequest,
): Promise<{ columns: Column[]; files: DataFile[] }> {
  const { columns, files } = await writeLocalDataFiles(session, request);
  return { columns, files: await storeDataFiles(session, request.root, files) };
}
