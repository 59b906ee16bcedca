import type { Session } from '../sql/session.js';
import { INSTANT, rowsSql, type Column } from '../sql/text.js';
import { columnNamed } from './schema.js';
import { isExact } from './statistics.js';
import type { Bound, DataFile, FileSet } from './types.js';

/**
 * A range that holds every value of the column in this file, or undefined if none is known.
 * Given only a name, a partition value stays text and the bounds are taken as Freightlake writes them.
 */
export function boundsOf(file: DataFile, column: Column | string): { min: Bound; max: Bound } | undefined {
  const { name, type } = typeof column === 'string' ? { name: column, type: undefined } : column;
  if (Object.hasOwn(file.partition, name)) {
    const text = file.partition[name];
    if (!text) return undefined;
    const value = type?.endsWith('INT') || type === 'INTEGER' ? Number(text) : text;
    const bound = Number.isSafeInteger(value) ? value : text;
    return { min: bound, max: bound };
  }
  const [min, max] = [file.min, file.max].map((bounds) => (Object.hasOwn(bounds, name) ? bounds[name] : undefined));
  if (min === undefined || min === null || max === undefined || max === null) return undefined;
  if (type && [min, max].some((bound) => typeof bound === 'number' && !isExact(bound, type))) return undefined;
  // Other writers cut an instant down to its millisecond.
  return { min, max: type === INSTANT ? new Date(Date.parse(String(max)) + 1).toISOString() : max };
}

/** The files that may hold any non-null value of the one-column query `valuesSql`. No data file is read. */
export async function filesHolding(
  session: Session,
  fileSet: FileSet,
  columnName: string,
  valuesSql: string,
): Promise<DataFile[]> {
  const column = columnNamed(fileSet, columnName);
  const files = fileSet.files.filter((file) => file.nulls[columnName] !== file.rows);
  const ranges = files.flatMap((file, position) => {
    const bounds = boundsOf(file, column);
    return bounds ? [{ position, low: String(bounds.min), high: String(bounds.max) }] : [];
  });
  if (ranges.length === 0) return files;

  const shape = [{ name: 'position', type: 'INTEGER' }, ...['low', 'high'].map((name) => ({ name, type: 'VARCHAR' }))];
  // DuckDB would take the ranges for a single row, and compare each with every value.
  await session.run('set asof_loop_join_threshold = 0');
  // A range holds a value if the least value at or above its low end does not pass its high end.
  const missed = await session.values<number>(`
    with __ranges as (select position, low::${column.type} as low, high::${column.type} as high from (${rowsSql(shape, ranges)})),
    __wanted as (select value::${column.type} as value from (${valuesSql}\n) given(value) where value is not null)
    select position from __ranges asof left join __wanted on low <= value
    where value is null or value > high`);
  const skipped = new Set(missed);
  return files.filter((_, position) => !skipped.has(position));
}
