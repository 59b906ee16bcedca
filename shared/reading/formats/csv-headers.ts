import { regexOf } from '../../catalog/sources/mapping.js';
import type { TextForm } from '../input/text.js';
import { CsvRows, namedWidth } from './csv-rows.js';
import {
  HEADER_SEARCH_ROWS,
  MAPPED_SEARCH_LINES,
  isBlank,
  numberedHeader,
  type Candidate,
  type CsvForm,
  type HeaderLine,
  type TableRules,
} from './format.js';

const DELIMITERS = [',', ';', '\t', '|'];
// With a mapping's headers to go by, rarer ones can be tried.
const MAPPED_DELIMITERS = [...DELIMITERS, '~', '^'];
// For a file of one column.
const UNIT_SEPARATOR = '\x1f';
const DECLARED_DELIMITER = /^"?sep=([,;\t|:^~])"?[,;\t|]*[\r\n]/i;
const WIDTH_SAMPLE_ROWS = 200;

/** The header's width, unless nearly all rows agree on another and differ from it only by empty fields. */
function rowWidth(rows: CsvRows, start: number, end: number, header: string[]): number {
  const named = namedWidth(header);
  const widths: number[] = [];
  for (let at = start; at < end && widths.length < WIDTH_SAMPLE_ROWS;) {
    const { fields, next } = rows.rowAt(at);
    if (fields?.length === header.length && widths.length === 0) return header.length;
    if (fields && !fields.every(isBlank))
      widths.push(fields.length >= named && fields.slice(named).every(isBlank) ? fields.length : header.length);
    at = next;
  }
  const median = widths.toSorted((a, b) => a - b)[widths.length >> 1] ?? header.length;
  // A lone row that is too wide may as well hold an unquoted separator.
  const agreeing = widths.filter((width) => width === median).length;
  return agreeing >= 0.9 * widths.length && (agreeing > 1 || median < header.length) ? median : header.length;
}

/** Each of the first rows, under each separator, as the header. */
export function* csvCandidates(sample: string, text: TextForm): Generator<Candidate> {
  const declared = DECLARED_DELIMITER.exec(sample)?.[1];
  const present = DELIMITERS.filter((delimiter) => sample.includes(delimiter));
  for (const delimiter of declared ? [declared] : present.length > 0 ? present : [',']) {
    const rows = new CsvRows(sample, delimiter);
    for (let at = 0, line = 1, tried = 0; at < sample.length && tried < HEADER_SEARCH_ROWS;) {
      const { fields: header, raw, next } = rows.rowAt(at);
      const firstDataLine = line + raw.split(/\r\n?|\n/).length;
      if (header && !header.every(isBlank) && !(declared && at === 0)) {
        const width = rowWidth(rows, next, sample.length, header);
        yield { header, form: { format: 'csv', ...text, delimiter, header, headerLine: line, firstDataLine, width } };
        tried++;
      }
      [at, line] = [next, firstDataLine];
    }
  }
}

const withPlainEnds = (text: string): string => text.replace(/\r\n?/g, '\n');

/** Where each of the first lines starts. */
function lineStarts(sample: string, most: number): number[] {
  const starts = [0];
  for (const { index, 0: end } of sample.matchAll(/\r\n?|\n/g)) if (starts.push(index + end.length) > most) break;
  return starts;
}

export function firstLinesOf(sample: string): string {
  return withPlainEnds(sample.slice(0, lineStarts(sample, MAPPED_SEARCH_LINES)[MAPPED_SEARCH_LINES]));
}

/** The commonest number of fields, the greater of two as common, and the share of the first rows that have it. */
function usualWidth(rows: CsvRows, start: number, end: number): { width: number; share: number } {
  const counts = new Map<number, number>();
  let total = 0;
  for (let at = start; at < end && total < WIDTH_SAMPLE_ROWS;) {
    const { fields, next } = rows.rowAt(at);
    if (!fields?.every(isBlank)) total++;
    if (fields && !fields.every(isBlank)) counts.set(fields.length, (counts.get(fields.length) ?? 0) + 1);
    at = next;
  }
  const [[width, count] = [1, 0]] = [...counts].sort(
    ([a, m], [b, n]) => Number(b > 1) - Number(a > 1) || n - m || b - a,
  );
  return { width, share: count / (total || 1) };
}

/** The separator under which the rows agree best on their width. A comma yields, as it may be a decimal mark. */
function headerless(
  sample: string,
  text: TextForm,
  delimiters: readonly string[],
  { padRows }: TableRules,
): HeaderLine {
  const firstDataLine = DECLARED_DELIMITER.test(sample) ? 2 : 1;
  const start = lineStarts(sample, 1)[firstDataLine - 1] ?? 0;
  const [{ delimiter, width } = { delimiter: UNIT_SEPARATOR, width: 1 }] = delimiters
    .map((each) => ({ delimiter: each, ...usualWidth(new CsvRows(sample, each), start, sample.length) }))
    .filter((each) => each.width > 1 && (delimiters.length === 1 || each.share >= 0.25))
    .sort(
      (a, b) => b.share - a.share || Number(a.delimiter === ',') - Number(b.delimiter === ',') || b.width - a.width,
    );
  const header = numberedHeader(width);
  const form: CsvForm = { format: 'csv', ...text, delimiter, header, headerLine: 0, firstDataLine, width, padRows };
  return { header, form: () => form, preamble: () => [''] };
}

/** The lines that a mapping's `headerRow` leaves to try, from 0 and without the last. */
function linesToTry(sample: string, { headerRow }: TableRules): [number, number] {
  if (typeof headerRow === 'number') return [headerRow - 1, headerRow];
  if (!headerRow) return [0, MAPPED_SEARCH_LINES];
  const text = withPlainEnds(sample);
  const found = regexOf(headerRow.after).exec(text);
  const first = found && text.slice(0, found.index + found[0].trimEnd().length).split('\n').length;
  return first ? [first, first + MAPPED_SEARCH_LINES] : [0, 0];
}

/** A separator that is only part of the titles cuts through their quotes, or splits the next row otherwise. */
function signsOfSeparator(rows: CsvRows, fields: readonly string[], next: number): number {
  if (fields.length < 2) return 0;
  return (
    2 * Number(!fields.some((field) => field.includes('"'))) + Number(rows.rowAt(next).fields?.length === fields.length)
  );
}

/** Line by line, each under the separators that it holds: the likeliest first, then the one that splits it most. */
export function* csvHeaderLines(sample: string, text: TextForm, rules: TableRules): Generator<HeaderLine> {
  const declared = DECLARED_DELIMITER.exec(sample)?.[1];
  const given = rules.delimiter ?? declared;
  const delimiters = given ? [given] : MAPPED_DELIMITERS;
  if (rules.headerRow === 0) return yield headerless(sample, text, delimiters, rules);

  const [first, last] = linesToTry(sample, rules);
  const starts = lineStarts(sample, last);
  for (let line = Math.max(first, declared ? 1 : 0); line < Math.min(last, starts.length); line++) {
    const readings = delimiters
      .map((delimiter) => {
        const rows = new CsvRows(sample, delimiter);
        return { delimiter, rows, ...rows.rowAt(starts[line] ?? 0) };
      })
      .filter(({ fields }, i) => fields && (i === 0 || fields.length > 1))
      .map((each) => ({ ...each, signs: signsOfSeparator(each.rows, each.fields ?? [], each.next) }))
      .sort((a, b) => b.signs - a.signs || (b.fields?.length ?? 0) - (a.fields?.length ?? 0));
    for (const { delimiter, rows, fields: header = [], raw, next } of readings) {
      if (header.every(isBlank)) continue;
      const form = (): CsvForm => ({
        format: 'csv',
        ...text,
        delimiter,
        header,
        headerLine: line + 1,
        firstDataLine: line + 1 + raw.split(/\r\n?|\n/).length,
        width: Math.max(rowWidth(rows, next, sample.length, header), rules.padRows ? header.length : 0),
        padRows: rules.padRows,
      });
      yield { header, form, preamble: () => [withPlainEnds(sample.slice(0, next))] };
    }
  }
}
