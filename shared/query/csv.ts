import { stringify } from 'csv-stringify/sync';
import type { Plain } from '../lake/sql/values.js';

/** What a spreadsheet would run as a formula, unless it is just a signed number. */
const FORMULA = /^(?![+-]\d+([.,]\d+)*$)[=+\-@\t\r]/;

function cell(value: Plain | undefined): string | number | null {
  if (value === null || value === undefined || typeof value === 'number') return value ?? null;
  const text = typeof value === 'object' ? JSON.stringify(value) : String(value);
  return FORMULA.test(text) ? `'${text}` : text;
}

/** CSV that is safe to open in a spreadsheet: text that would run as a formula gets a leading apostrophe. */
export function csvLines(rows: readonly (readonly (Plain | undefined)[])[]): string {
  return stringify(
    rows.map((row) => row.map(cell)),
    { quoted_match: /[\r\n]/ },
  );
}

/** Undoes the apostrophe that csvLines adds. */
export function withoutFormulaGuard(text: string): string {
  return text.startsWith("'") && FORMULA.test(text.slice(1)) ? text.slice(1) : text;
}
