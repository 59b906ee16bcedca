import type { Mapping } from './mapping.js';
import type { Unit } from './units.js';

/** `text` is trimmed, and empty is null. */
export const VALUE_TYPES = ['text', 'integer', 'number', 'money', 'boolean', 'date', 'instant'] as const;

export type ValueType = (typeof VALUE_TYPES)[number];

export const SQL_TYPES: Record<ValueType, string> = {
  text: 'varchar',
  integer: 'bigint',
  number: 'double',
  money: 'decimal(18, 2)',
  boolean: 'boolean',
  date: 'date',
  instant: 'timestamptz',
};

export interface SourceColumn {
  /** In snake case; headers match it ignoring case, spacing and punctuation. */
  name: string;
  type: ValueType;
  /** `header`: the column must be there. `value`: also, a row where it is empty or unreadable is rejected. */
  required?: 'header' | 'value';
  aliases?: string[];
  /** A line where it is empty is no row of the source, and is filtered. */
  filterEmpty?: boolean;
  /** Its times run on from day to day, which tells their date order. */
  running?: boolean;
  /** What a `number` is measured in. Values in another unit are converted to it. */
  unit?: Unit;
  /** Every keyed source has it without declaring it, so it says nothing about which source a file belongs to. */
  implicit?: boolean;
}

/** What a feed must look like. Its rows land in `bronze.<name>`. */
export interface Source {
  name: string;
  description: string;
  columns: SourceColumn[];
  /** The columns that say which thing a row is about. Absent if rows only add up. */
  key?: string[];
  /** Optional columns. A header with none of them is this source's only if it fits none that requires more. */
  typical?: string[];
  /** Built-in ones, each with `contains`. One reads a file that no mapping of the settings takes. */
  mappings?: Mapping[];
  /** A typical file name, shown to people. */
  exampleFile: string;
  /** A file is due every day, so the days between files are reported as missing. */
  daily?: boolean;
  /** The setting, as a dotted path, that has its files deleted from `raw/` once bronze holds them. */
  deleteRawSetting?: string;
}
