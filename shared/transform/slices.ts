import { boundsSql, pickFiles } from '../lake/delta/file-bounds.js';
import { filesWithKeys, isIndexed } from '../lake/delta/key-index.js';
import { scanSql } from '../lake/delta/scan.js';
import { boundsOf } from '../lake/delta/skipping.js';
import type { Bound, DataFile, FileSet } from '../lake/delta/types.js';
import type { Session } from '../lake/sql/session.js';
import { identifier, literal } from '../lake/sql/text.js';
import { fileBatches } from '../steps/file-batches.js';

/** Values from `from`, up to but without `until`. Null is no limit. */
export interface ValueRange {
  from: Bound | null;
  until: Bound | null;
}

export function inRangeSql(low: string, high: string, { from, until }: ValueRange, type: string, margin = 0): string {
  const bound = (value: Bound, shift: number): string =>
    `${literal(String(value))}::${type}${margin === 0 ? '' : ` + (${shift})`}`;
  return [
    from === null ? 'true' : `${high} >= ${bound(from, -margin)}`,
    until === null ? 'true' : `${low} < ${bound(until, margin)}`,
  ].join(' and ');
}

/** Cuts all values of a column into ranges that each hold about `maxRows` rows of these files. */
export async function cutIntoRanges(
  session: Session,
  files: readonly DataFile[],
  column: string,
  type: string,
  maxRows: number,
): Promise<ValueRange[]> {
  if (fileBatches(files, maxRows).length <= 1) return [{ from: null, until: null }];
  const sorted = await pickFiles(
    session,
    files,
    `select position from (${boundsSql(files, column, type)}) order by low nulls first`,
  );
  const starts = fileBatches(sorted, maxRows).map(([first]) => first && boundsOf(first, column)?.min);
  const cuts = [...new Set(starts)].slice(1).filter((start) => start !== undefined);
  return [null, ...cuts].map((from, i) => ({ from, until: cuts[i] ?? null }));
}

export async function filesInRange(
  session: Session,
  files: DataFile[],
  column: string,
  range: ValueRange,
  type: string,
  margin = 0,
): Promise<DataFile[]> {
  if (range.from === null && range.until === null) return files;
  const overlaps = inRangeSql('low', 'high', range, type, margin);
  return pickFiles(
    session,
    files,
    `select position from (${boundsSql(files, column, type)}) where coalesce(${overlaps}, true)`,
  );
}

/**
 * The files of a table that may share a value of `column` with `others`. With `mayRead`, those are few enough to be
 * read for their keys.
 */
export async function filesJoining(
  session: Session,
  fileSet: FileSet,
  column: string,
  others: FileSet,
  mayRead: boolean,
): Promise<DataFile[]> {
  const type = fileSet.columns.find(({ name }) => name === column)?.type;
  if (fileSet.files.length <= 1 || !type) return fileSet.files;
  const files = await pickFiles(
    session,
    fileSet.files,
    `select position from (${boundsSql(fileSet.files, column, type)}) as own
     where exists (
       from (${boundsSql(others.files, column, type)}) as other
       where coalesce(own.low <= other.high and other.low <= own.high, true)
     )`,
  );
  if (!mayRead || !isIndexed(files, column) || !others.columns.some(({ name }) => name === column)) return files;
  const keysSql = `select ${identifier(column)} from (${await scanSql(session, others)})`;
  return filesWithKeys(session, { ...fileSet, files }, column, keysSql);
}
