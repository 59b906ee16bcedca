import { rm } from 'node:fs/promises';
import { messageOf } from '../../base/errors.js';
import type { Session } from '../sql/session.js';
import { identifiers, literal, readParquet } from '../sql/text.js';
import { chunksOf } from '../sql/values.js';
import type { WrittenStats } from './statistics.js';

export interface CopiedFile {
  localPath: string;
  rows: number;
  size: number;
  /** By quoted column name. */
  stats: Record<string, WrittenStats>;
  folders: Record<string, string | null>;
}

/** A MAP, as DuckDB returns it. */
interface Entries<T> {
  entries: { key: string; value: T }[];
}

interface ReturnedStats {
  filename: string;
  count: bigint;
  file_size_bytes: bigint;
  column_statistics: Entries<Entries<string>>;
  partition_keys: Entries<string | null> | null;
}

/** A small dictionary is given up early on a column of ids, and is cheap to set up for every other. */
export const PARQUET_OPTIONS =
  'format parquet, compression snappy, write_bloom_filter false, dictionary_size_limit 4096';

/** DuckDB holds about a megabyte per partition and thread, which it cannot spill. */
const PARTITIONS_PER_PASS = 100;
const BUCKETS = 32;
const BUCKET = '__bucket';
const MAX_BUCKET_DEPTH = 3;

function toObject<T>(map: Entries<T> | null): Record<string, T> {
  return Object.fromEntries((map?.entries ?? []).map(({ key, value }) => [key, value]));
}

async function copyOnce(session: Session, sql: string, folders: readonly string[]): Promise<CopiedFile[]> {
  const partitioning = folders.length > 0 ? `, partition_by (${identifiers(folders)})` : '';
  const target = session.scratchPath(partitioning ? '' : '.parquet');
  const options = `${PARQUET_OPTIONS}, return_stats${partitioning}`;
  const result = await session.connection
    .run(`copy (${sql}\n) to ${literal(target)} (${options})`)
    .catch(async (error: unknown) => {
      await rm(target, { recursive: true, force: true });
      return session.explain(error);
    });
  const returned = chunksOf(result).flatMap((chunk) => chunk.getRowObjects(result.columnNames()));
  return (returned as unknown as ReturnedStats[]).map((row) => ({
    localPath: row.filename,
    rows: Number(row.count),
    size: Number(row.file_size_bytes),
    stats: Object.fromEntries(row.column_statistics.entries.map(({ key, value }) => [key, toObject(value)])),
    folders: toObject(row.partition_keys),
  }));
}

/** Deals whole partitions into a few buckets on disk, then writes each bucket's partitions. */
async function copyByBucket(
  session: Session,
  sql: string,
  folders: readonly string[],
  depth: number,
): Promise<CopiedFile[]> {
  const bucket = `(hash(${identifiers(folders)}) // ${BUCKETS ** depth}) % ${BUCKETS} as ${BUCKET}`;
  const dealt = await copyOnce(session, `select *, ${bucket} from (${sql}\n)`, [BUCKET]);
  const copied: CopiedFile[] = [];
  for (const key of new Set(dealt.map((file) => file.folders[BUCKET]))) {
    const paths = dealt.filter((file) => file.folders[BUCKET] === key).map((file) => file.localPath);
    const rows = `from ${readParquet(paths)}`;
    const partitions = await session.count(`(select distinct ${identifiers(folders)} ${rows})`);
    const deeper = partitions > PARTITIONS_PER_PASS && depth + 1 < MAX_BUCKET_DEPTH;
    copied.push(
      ...(await (deeper ? copyByBucket(session, rows, folders, depth + 1) : copyOnce(session, rows, folders))),
    );
    await Promise.all(paths.map((path) => rm(path)));
  }
  return copied;
}

/**
 * Writes a query to scratch disk: one file in the query's order, or files for each value of the `folders` columns.
 * If those prove too many for one pass, the query runs a second time.
 */
export async function copyToParquet(
  session: Session,
  sql: string,
  folders: readonly string[] = [],
  expectedFolders = 0,
): Promise<CopiedFile[]> {
  if (folders.length === 0) return copyOnce(session, sql, folders);
  if (expectedFolders <= PARTITIONS_PER_PASS) {
    try {
      return await copyOnce(session, sql, folders);
    } catch (error) {
      if (!messageOf(error).startsWith('Out of Memory')) throw error;
    }
  }
  return copyByBucket(session, sql, folders, 0);
}
