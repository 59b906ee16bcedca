import { INSTANT, type Column } from '../sql/text.js';
import type { Bound, DataFile } from './types.js';

const LEADING_COLUMNS = 64;
const TEXT_LENGTH = 64;
/** The engine's own columns hold hashes and file names, which are looked up whole. */
const OWN_TEXT_LENGTH = 200;
/** A double holds every decimal number of this many digits. */
const EXACT_DIGITS = 15;

type Side = 'min' | 'max';

/** One column's entry in COPY's RETURN_STATS. */
export type WrittenStats = Partial<Record<Side | 'null_count' | 'has_nan', string>>;

/**
 * A bound that holds whether a reader sorts by UTF-8 or by UTF-16. The two disagree only on whether a character beyond
 * U+FFFF, such as an emoji, comes before or after one from U+E000 to U+FFFF.
 */
function textBound(text: string, side: Side, length: number): string | undefined {
  const [prefix = ''] = text.slice(0, length).split(side === 'min' ? /[\0\ud800-\uffff]/ : /[\0\ud800-\udfff]/);
  if (side === 'min' || prefix === text) return prefix;
  // Raising a character gives a text above everything that starts with the prefix.
  const [, head, last] = /^(.*)([ -\ud7fe\ue000-\ufffc])/s.exec(prefix) ?? [];
  return last === undefined ? undefined : `${head}${String.fromCharCode(last.charCodeAt(0) + 1)}`;
}

/** The log keeps milliseconds, so a bound is rounded outwards. */
function instantBound(text: string, side: Side): string | undefined {
  const [, day, time, fraction = ''] = /^(\d{4}-\d\d-\d\d) (\d\d:\d\d:\d\d)(?:\.(\d+))?\+00$/.exec(text) ?? [];
  if (!day) return undefined;
  const millis = (side === 'min' ? Math.floor : Math.ceil)(Number(fraction.padEnd(6, '0')) / 1000);
  const bound = new Date(Date.parse(`${day}T${time}Z`) + millis).toISOString();
  return /^\d{4}-/.test(bound) ? bound : undefined;
}

/** Whether this number, once through JSON, is still the very value of a column of this type. */
export function isExact(value: number, type: string): boolean {
  if (type === 'DOUBLE' || type === 'FLOAT') return Number.isFinite(value);
  const scale = /^DECIMAL\(\d+,(\d+)\)$/.exec(type)?.[1];
  if (scale === undefined) return Number.isSafeInteger(value);
  return Math.abs(value) < 10 ** (EXACT_DIGITS - Number(scale)) && !String(value).includes('e');
}

function boundOf({ name, type }: Column, stats: WrittenStats, side: Side): Bound | undefined {
  const text = stats[side];
  if (text === undefined || stats.has_nan === 'true' || type === 'BLOB') return undefined;
  if (type === 'BOOLEAN') return text === '1' || text === 'true';
  if (type === 'VARCHAR') return textBound(text, side, name.startsWith('_') ? OWN_TEXT_LENGTH : TEXT_LENGTH);
  if (type === 'DATE') return /^\d{4}-\d\d-\d\d$/.test(text) ? text : undefined;
  if (type === INSTANT) return instantBound(text, side);
  const value = type === 'FLOAT' ? Math.fround(Number(text)) : Number(text);
  return isExact(value, type) ? value : undefined;
}

/** Readers skip files on these bounds, so a doubtful one is left out. */
export function fileStatistics(
  columns: readonly Column[],
  statsOf: (column: Column) => WrittenStats | undefined,
): Pick<DataFile, 'min' | 'max' | 'nulls'> {
  const result: Pick<DataFile, 'min' | 'max' | 'nulls'> = { min: {}, max: {}, nulls: {} };
  for (const column of columns.filter(({ name }, i) => i < LEADING_COLUMNS || name.startsWith('_'))) {
    const stats = statsOf(column) ?? {};
    if (stats.null_count !== undefined) result.nulls[column.name] = Number(stats.null_count);
    const [min, max] = [boundOf(column, stats, 'min'), boundOf(column, stats, 'max')];
    if (min === undefined || max === undefined) continue;
    result.min[column.name] = min;
    result.max[column.name] = max;
  }
  return result;
}
