import type { DataFile } from '../../lake/delta/types.js';
import { INSTANT, literal, type Column } from '../../lake/sql/text.js';
import type { Source } from './source.js';

export const BRONZE_PARTITION = 'ingestion_date';

/** What names a row of a source, in bronze and wherever it goes. */
export const ROW_ID_COLUMNS = ['_arrival', '_source_row'];
export const ROW_ID = ROW_ID_COLUMNS.join(', ');

/** Every bronze table has these after its text columns. */
export const PROVENANCE_COLUMNS: Column[] = [
  { name: '_source_file', type: 'VARCHAR' },
  // Counts data rows from 1.
  { name: '_source_row', type: 'BIGINT' },
  // Numbers the files of a lake in the order they came.
  { name: '_arrival', type: 'BIGINT' },
  // The date in the file's name, if it has one.
  { name: '_file_date', type: 'DATE' },
  { name: '_ingested_at', type: INSTANT },
  // The file's conventions as JSON (date order, decimal marks, zone, value mappings); null for the defaults.
  { name: '_reading', type: 'VARCHAR' },
  // For a record that could not be split into columns: `REASON: detail`, and its text.
  { name: '_malformed', type: 'VARCHAR' },
  { name: '_raw', type: 'VARCHAR' },
  // The source's columns that the row's file or JSON record has, as `,a,b,`. Null in rows from before it was kept.
  { name: '_stated', type: 'VARCHAR' },
  // `filtered` or `combined`, for a line that is neither taken in nor rejected.
  { name: '_left_out', type: 'VARCHAR' },
  // What the file means: `update`, `replace` or `snapshot`. Null for `merge`.
  { name: '_mode', type: 'VARCHAR' },
  // Text by column, as JSON, that follows from several lines and stands in for this one's own, such as a sum.
  { name: '_amended', type: 'VARCHAR' },
  // The file's header for each column that holds its own text, as JSON. Only the first row of each stretch has it.
  { name: '_headers', type: 'VARCHAR' },
  { name: BRONZE_PARTITION, type: 'DATE' },
];

/** True in the rows of a withdrawn file, which no model sees. The reader never writes it. */
export const WITHDRAWN: Column = { name: '_withdrawn', type: 'BOOLEAN' };

export function holdsWithdrawn({ nulls, rows }: DataFile): boolean {
  return (nulls[WITHDRAWN.name] ?? rows) < rows;
}

export function mayHoldArrival({ min, max }: DataFile, arrival: number): boolean {
  return Number(min._arrival ?? 0) <= arrival && arrival <= Number(max._arrival ?? Infinity);
}

/** The text of `_stated`. */
export function statedList(columns: readonly string[]): string {
  return `,${columns.map((column) => `${column},`).join('')}`;
}

/** SQL for whether a row states a column, be it as empty. A row without a list states them all. */
export function isStatedSql(column: string, stated = '_stated'): string {
  return `coalesce(contains(${stated}, ${literal(`,${column},`)}), true)`;
}

export function bronzeColumns(source: Source): Column[] {
  return [...source.columns.map(({ name }) => ({ name, type: 'VARCHAR' })), ...PROVENANCE_COLUMNS, WITHDRAWN];
}
