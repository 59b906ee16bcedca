import { appendFile, open } from 'node:fs/promises';
import { buffer } from 'node:stream/consumers';
import { LRUCache } from 'lru-cache';
import pLimit from 'p-limit';
import type { Session } from '../sql/session.js';
import { identifier, readParquet } from '../sql/text.js';
import type { Storage } from '../storage/storage.js';
import { HASH_BYTES, PLANES, encodeFilter, filterBytes, mayContain } from './key-filter.js';
import { CONCURRENT_CALLS } from './log.js';
import { columnNamed } from './schema.js';
import type { DataFile, FileSet, KeyFilterPlace, LocalDataFile, TableLayout } from './types.js';

/*
 * Statistics cannot say which file holds a random id, and a remote file has to be downloaded to be read. So there, a
 * file carries a filter of its keys, between its last row group and its footer, where no Parquet reader looks. Being
 * part of the file, it is published, restored, vacuumed and erased with it.
 */

/** A file with fewer keys costs less to fetch than to ask about. */
const MIN_KEYS = 500;
/** So many keys are in most files anyway. */
const MAX_SOUGHT = 500_000;
const CACHED_BYTES = 32 * 2 ** 20;
/** The types whose values have one spelling, in every version of DuckDB. */
const KEY_TYPES = ['VARCHAR', 'BIGINT', 'INTEGER'];
const FOOTER_END_BYTES = 8;

/** MD5, since DuckDB's own hash may change with its version. */
async function hashesOf(session: Session, valuesSql: string, type: string, most = Infinity): Promise<Buffer> {
  const [hex] = await session.values<string | null>(
    `select string_agg(left(md5(value::varchar), ${2 * HASH_BYTES}), '') from (
       select distinct value::${type} as value from (${valuesSql}\n) given(value) where value is not null
       ${most < Infinity ? `limit ${most}` : ''})`,
  );
  return Buffer.from(hex ?? '', 'hex');
}

/** Returns where the bytes now start. */
async function insertBeforeFooter({ localPath, file }: LocalDataFile, bytes: Buffer): Promise<number> {
  const handle = await open(localPath, 'r+');
  try {
    const lastBytes = async (count: number): Promise<Buffer> =>
      (await handle.read(Buffer.alloc(count), 0, count, file.size - count)).buffer;
    const footer = await lastBytes((await lastBytes(FOOTER_END_BYTES)).readUInt32LE() + FOOTER_END_BYTES);
    const start = file.size - footer.length;
    await handle.truncate(start);
    await appendFile(localPath, Buffer.concat([bytes, footer]));
    return start;
  } finally {
    await handle.close();
  }
}

/** Gives a file that is not stored yet a filter for each of these columns, where that pays. */
export async function addKeyFilters(
  session: Session,
  layout: TableLayout,
  local: LocalDataFile,
  names: readonly string[],
): Promise<void> {
  const { localPath, file } = local;
  if (!session.storage.isRemote || file.rows < MIN_KEYS) return;
  for (const { name, type } of layout.columns.filter((column) => names.includes(column.name))) {
    if (!KEY_TYPES.includes(type) || layout.partitionBy.includes(name)) continue;
    const hashes = await hashesOf(session, `select ${identifier(name)} from ${readParquet([localPath])}`, type);
    const keys = hashes.length / HASH_BYTES;
    if (keys < MIN_KEYS) continue;
    file.keyFilters = {
      ...file.keyFilters,
      [name]: { start: await insertBeforeFooter(local, encodeFilter(hashes)), keys },
    };
    file.size += filterBytes(keys);
  }
}

/** The part of each filter that has been fetched. Several tables of a run ask the same files. */
const fetched = new LRUCache<string, Buffer>({ maxSize: CACHED_BYTES, sizeCalculation: ({ length }) => length + 1 });

async function passes(
  storage: Storage,
  path: string,
  { start, keys }: KeyFilterPlace,
  hashes: Buffer,
): Promise<boolean> {
  const id = `${path}@${start}`;
  let filter = fetched.get(id) ?? Buffer.alloc(0);
  // With fewer planes, some stranger among so many would surely pass.
  const fewest = Math.max(1, Math.round(Math.log2(hashes.length / HASH_BYTES) / 8 + 0.25));
  for (let planes = fewest; planes <= PLANES; planes++) {
    const range = { start: start + filter.length, end: start + filterBytes(keys, planes) };
    if (range.end > range.start) {
      filter = Buffer.concat([filter, await buffer(await storage.openStream(path, range))]);
      fetched.set(id, filter);
    }
    if (!mayContain(filter, keys, planes, hashes)) return false;
  }
  return true;
}

const filterOf = ({ keyFilters = {} }: DataFile, column: string): KeyFilterPlace | undefined =>
  Object.hasOwn(keyFilters, column) ? keyFilters[column] : undefined;

/** Whether `filesWithKeys` could spare more than it costs. */
export function isIndexed(files: readonly DataFile[], column: string): boolean {
  return files.filter((file) => filterOf(file, column)).length > 1;
}

/** The files, but for those whose filter shows that they have no value of the one-column query `valuesSql`. */
export async function filesWithKeys(
  session: Session,
  fileSet: FileSet,
  column: string,
  valuesSql: string,
): Promise<DataFile[]> {
  const { storage } = session;
  const { root, files } = fileSet;
  if (!storage.isRemote || !isIndexed(files, column)) return files;
  const hashes = await hashesOf(session, valuesSql, columnNamed(fileSet, column).type, MAX_SOUGHT);
  if (hashes.length === MAX_SOUGHT * HASH_BYTES) return files;
  const isKept = await pLimit(CONCURRENT_CALLS).map(files, (file) => {
    const place = filterOf(file, column);
    // A null can be part of a key, and no filter has it.
    return place && file.nulls[column] === 0 ? passes(storage, `${root}/${file.path}`, place, hashes) : true;
  });
  return files.filter((_, i) => isKept[i]);
}
