import { randomUUID } from 'node:crypto';
import pLimit from 'p-limit';
import { PermanentError } from '../../base/errors.js';
import type { Session } from '../sql/session.js';
import { emptyRelationSql, identifier, type Column } from '../sql/text.js';
import { copyToParquet, type CopiedFile } from './copy-parquet.js';
import { addKeyFilters } from './key-index.js';
import { CONCURRENT_CALLS } from './log.js';
import { partitionFolder, placeholderPartition } from './partitions.js';
import { columnNamed, toSchemaString } from './schema.js';
import { fileStatistics } from './statistics.js';
import type { DataFile, LocalDataFile, TableLayout } from './types.js';

export interface WriteRequest {
  root: string;
  sql: string;
  partitionBy: string[];
  /** The query's columns, if the caller knows them. That spares binding it twice. */
  columns?: Column[];
  /** An ordinary column, each of whose values gets files of its own. */
  splitBy?: string;
  /** Roughly how many partitions the rows fall in, if known. Hundreds are written a slower way that needs less memory. */
  expectedPartitions?: number;
  /** Columns in which single values will be looked for. */
  indexed?: readonly string[];
}

const SPLIT = '__split';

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

function describeFile(
  layout: TableLayout,
  { localPath, size, rows, stats }: CopiedFile,
  partition: Record<string, string>,
  prefix = 'part',
): LocalDataFile {
  const path = `${partitionFolder(layout.partitionBy, partition)}${prefix}-${randomUUID()}.snappy.parquet`;
  const statistics = fileStatistics(storedColumns(layout), ({ name }) => stats[identifier(name)]);
  return { localPath, file: { path, size, modifiedAt: Date.now(), partition, rows, ...statistics } };
}

/** The columns that the Parquet files hold. The log holds the others. */
export function storedColumns({ columns, partitionBy }: TableLayout): Column[] {
  return columns.filter(({ name }) => !partitionBy.includes(name));
}

/** Runs the query into Parquet files on the session's scratch disk. */
export async function writeLocalDataFiles(
  session: Session,
  { root, sql, partitionBy, columns, splitBy, expectedPartitions, indexed = [] }: WriteRequest,
): Promise<{ columns: Column[]; files: LocalDataFile[] }> {
  const layout = { root, columns: columns ?? (await session.describe(sql)), partitionBy };
  toSchemaString(root, layout.columns);
  placeholderPartition(layout);
  // Hashed, since the value itself may not be fit for a folder's name.
  const split =
    splitBy === undefined ? undefined : `hash(${identifier(columnNamed(layout, splitBy).name)}) as ${SPLIT}`;
  const copied = split
    ? await copyToParquet(session, `select *, ${split} from (${sql}\n)`, [...partitionBy, SPLIT], expectedPartitions)
    : await copyToParquet(session, sql, partitionBy, expectedPartitions);
  const files = copied
    .filter((file) => file.rows > 0)
    .map((file) => describeFile(layout, file, checkedPartition(layout, file.folders)));
  for (const local of files) await addKeyFilters(session, layout, local, indexed);
  return { columns: layout.columns, files };
}

/** Writes a query's rows as one file of the given partition, in the query's order. It must yield the stored columns. */
export async function writePartitionFile(
  session: Session,
  layout: TableLayout,
  partition: Record<string, string>,
  sql: string,
  { prefix, indexed = [] }: { prefix?: string; indexed?: readonly string[] } = {},
): Promise<DataFile> {
  const locals = (await copyToParquet(session, sql)).map((copied) => describeFile(layout, copied, partition, prefix));
  for (const local of locals) await addKeyFilters(session, layout, local, indexed);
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

/** Runs the query and stores its rows as data files. It commits nothing. */
export async function writeDataFiles(
  session: Session,
  request: WriteRequest,
): Promise<{ columns: Column[]; files: DataFile[] }> {
  const { columns, files } = await writeLocalDataFiles(session, request);
  return { columns, files: await storeDataFiles(session, request.root, files) };
}
