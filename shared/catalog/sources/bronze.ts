import { INSTANT, type Column } from '../../lake/sql/text.js';
import type { Source } from './source.js';

export const BRONZE_PARTITION = 'ingestion_date';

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
  { name: BRONZE_PARTITION, type: 'DATE' },
];

export function bronzeColumns(source: Source): Column[] {
  return [...source.columns.map(({ name }) => ({ name, type: 'VARCHAR' })), ...PROVENANCE_COLUMNS];
}
