import { identifier, literal } from '../../lake/sql/text.js';
import { quoteAll } from '../headers.js';
import { looksEmpty, looksLikeDate, numberIn } from '../values/looks.js';
import { guessOf, type Guess } from './guess.js';
import type { SampleTable } from './table.js';

const TOTAL =
  /^(?:(?:grand|sub|overall)[- ]?)?(?:total[se]?|sum(?:me|a|ma)?|gesamt(?:summe)?|totaal|合计|总计|合計|итого)(?![\p{L}\d])/iu;
const MOST_LABEL_ROWS = 5;
const MOST_FOOTER_ROWS = 20;
const MOST_CONDITIONS = 4;

export interface DataRows {
  rows: string[][];
  /** The rows between the header and the data, such as a line of units. */
  labels: string[][];
  where?: { sql: string; guess: Guess };
}

const isDated = (row: readonly string[]): boolean => row.some(looksLikeDate);
const filledCount = (row: readonly string[]): number => row.filter((cell) => !looksEmpty(cell)).length;

/** An expression can name only a header that is there once. */
const canName = (header: readonly string[], i: number): boolean =>
  !!header[i] && header.filter((name) => name.toLowerCase() === header[i]?.toLowerCase()).length === 1;

/** The text by which an odd row starts, up to any figure, which would differ in the next file. */
function markOf(row: readonly string[], { header }: SampleTable): { column: number; start: string } | undefined {
  const total = row.findIndex((cell) => TOTAL.test(cell));
  const column = total >= 0 ? total : row.findIndex((cell, i) => canName(header, i) && /^[^\d]*\p{L}/u.test(cell));
  const start = /^\D+/.exec(row[column] ?? '')?.[0].trim();
  return start && canName(header, column) ? { column, start } : undefined;
}

/** Names the odd rows where it can, so that a damaged row of data is still rejected and not lost among them. */
function conditionFor(odd: readonly string[][], rows: readonly string[][], table: SampleTable): string | undefined {
  const marks = odd.map((row) => markOf(row, table));
  const tests = new Set(
    marks.map((mark) => {
      if (!mark || rows.some((row) => row[mark.column]?.startsWith(mark.start))) return undefined;
      return `not starts_with(coalesce(${identifier(table.header[mark.column] ?? '')}, ''), ${literal(mark.start)})`;
    }),
  );
  if (!tests.has(undefined) && tests.size <= MOST_CONDITIONS) return [...tests].join(' and ');
  const dated = table.header.find(
    (_, i) => canName(table.header, i) && rows.every((row) => looksLikeDate(row[i] ?? '')),
  );
  return dated && `regexp_matches(${identifier(dated)}, '[0-9].*[0-9].*[0-9].*[0-9]')`;
}

/** Parts the data from lines of units, totals and footers. */
export function dataRowsOf(table: SampleTable): DataRows {
  const all = table.rows;
  const usualCount = all.map(filledCount).sort((a, b) => a - b)[all.length >> 1] ?? 0;
  const first = all.slice(0, MOST_LABEL_ROWS + 1).findIndex(isDated);
  const labels = all.slice(0, Math.max(first, 0));
  const isLabel = (row: string[]): boolean => labels.includes(row) && row.every((cell) => numberIn(cell) === undefined);
  const last = all.findLastIndex((row) => isDated(row) && filledCount(row) > 1 && filledCount(row) >= usualCount / 2);
  const isFooter = (row: string[], i: number): boolean =>
    last >= 0 && i > last && all.length - last <= MOST_FOOTER_ROWS && filledCount(row) <= Math.max(1, usualCount / 2);
  const isTotal = (row: string[]): boolean =>
    row.some((cell) => TOTAL.test(cell)) && filledCount(row) < usualCount && !isDated(row);

  const odd = new Set(table.lists ? [] : all.filter((row, i) => isLabel(row) || isFooter(row, i) || isTotal(row)));
  const rows = all.filter((row) => !odd.has(row));
  const sql = odd.size > 0 ? conditionFor([...odd], rows, table) : undefined;
  const shown = quoteAll(
    [...odd].map((row) => row.filter(Boolean).join(' ')),
    3,
  );
  const doubts = [...odd].every((row) => isLabel(row) || isTotal(row)) ? [] : ['Check that none is a row of data.'];
  const guess = guessOf('where', `It leaves out lines that are no data: ${shown}.`, doubts);
  return { rows, labels: labels.filter(isLabel), where: sql ? { sql, guess } : undefined };
}
