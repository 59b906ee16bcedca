import type { Session } from '../sql/session.js';
import { INSTANT, literal, rowsSql, type Column } from '../sql/text.js';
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

/** Up to this many ranges, trying each on every value is quicker than planning a join and sorting the values. */
const FEW_RANGES = 12;

/** A query for one list: the positions of the ranges that hold none of the values. */
function missedSql(ranges: { position: number; low: string; high: string }[], type: string, wanted: string): string {
  if (ranges.length <= FEW_RANGES) {
    const misses = ranges.map(
      ({ position, low, high }) =>
        `case when bool_or(value between ${literal(low)}::${type} and ${literal(high)}::${type}) is not true then ${position} end`,
    );
    return `select [${misses.join(', ')}] from (${wanted})`;
  }
  const shape = [{ name: 'position', type: 'INTEGER' }, ...['low', 'high'].map((name) => ({ name, type: 'VARCHAR' }))];
  // A range holds a value if the least value at or above its low end does not pass its high end.
  return `select list(position)
    from (select position, low::${type} as low, high::${type} as high from (${rowsSql(shape, ranges)}))
    asof left join (${wanted}) on low <= value
    where value is null or value > high`;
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

  const wanted = `select value::${column.type} as value from (${valuesSql}\n) given(value) where value is not null`;
  const [missed] = await session.values<number[] | null>(missedSql(ranges, column.type, wanted));
  const skipped = new Set(missed);
  return files.filter((_, position) => !skipped.has(position));
}
