import type { Limits } from '../../catalog/settings/reading.js';
import { checkRowSize, pastLimit } from '../input/limits.js';
import { isBlank } from './format.js';

export interface CsvRow {
  /** Undefined where a quote is out of place. The row is then a single line. */
  fields: string[] | undefined;
  raw: string;
  /** Where the next row starts. */
  next: number;
}

const QUOTE = '"';
/** Old Windows tools end a file with Ctrl-Z. */
export const END_OF_FILE = '\x1a';

/** A header's width without the nameless columns at its end. */
export function namedWidth(header: readonly string[]): number {
  return header.findLastIndex((name) => !isBlank(name)) + 1;
}

function kindOf(field: string): 'figure' | 'code' | 'words' | undefined {
  if (isBlank(field)) return undefined;
  if (!/\d/.test(field)) return 'words';
  return /\p{L}/u.test(field) ? 'code' : 'figure';
}

/**
 * Splits text into rows and, unlike a general CSV library, recovers from a stray quote: it costs its own line, and
 * never swallows the lines after it.
 */
export class CsvRows {
  private readonly lineEnd = /[\r\n]|$/g;

  constructor(
    private readonly text: string,
    private readonly delimiter: string,
  ) {}

  /** `open` is true where the row's last quote is still open at the end of the text. */
  rowAt(start: number): CsvRow & { open?: boolean } {
    const end = this.endOfLine(start);
    const line = this.text.slice(start, end);
    if (!line.includes(QUOTE)) return { fields: line.split(this.delimiter), raw: line, next: this.pastLineEnd(end) };
    const row = this.quotedRowAt(start, end);
    if (typeof row === 'object') return row;
    return { fields: undefined, raw: line, next: this.pastLineEnd(end), open: row === 'open' };
  }

  private quotedRowAt(start: number, firstLineEnd: number): CsvRow | 'open' | 'stray' {
    const { text, delimiter } = this;
    const fields: string[] = [];
    let lineEnd = firstLineEnd;
    for (let at = start; ; at++) {
      let opening = at;
      while (text[opening] === ' ') opening++;
      let closing = opening;
      if (text[opening] === QUOTE) {
        closing = text.indexOf(QUOTE, opening + 1);
        while (closing >= 0 && text[closing + 1] === QUOTE) closing = text.indexOf(QUOTE, closing + 2);
        if (closing < 0) return 'open';
        if (closing > lineEnd) lineEnd = this.endOfLine(closing);
      }
      let end = closing;
      while (end < lineEnd && text[end] !== delimiter) end++;

      if (closing === opening) fields.push(text.slice(at, end));
      else {
        const quoted = text.slice(opening + 1, closing);
        if (text.slice(closing + 1, end).trim() === '') fields.push(quoted.replaceAll('""', QUOTE));
        // In `"Big" box` the quotes hide nothing, so they are plain text.
        else if (!quoted.includes(delimiter) && !/[\r\n]/.test(quoted)) fields.push(text.slice(at, end));
        else return 'stray';
      }
      at = end;
      if (at >= lineEnd) return { fields, raw: text.slice(start, at), next: this.pastLineEnd(at) };
    }
  }

  /** Returns the text of a last row that may go on in the next block. */
  *all(width: number, isLast: boolean, limits: Limits): Generator<CsvRow, string> {
    for (let at = 0; at < this.text.length;) {
      let row = this.rowAt(at);
      const lineEnd = row.fields && row.raw.includes(QUOTE) ? this.endOfLine(at) : Infinity;
      if (lineEnd < at + row.raw.length && this.holdsRows(row.raw, width))
        row = { fields: undefined, raw: this.text.slice(at, lineEnd), next: this.pastLineEnd(lineEnd) };
      if (row.open && this.text.length - at > limits.maxRowBytes) {
        // A whole row below it shows that the quote was a stray one, and not the start of a huge value.
        if (this.rowAt(row.next).fields?.length !== width) throw pastLimit(limits, 'maxRowBytes');
      } else if (row.open && !isLast) return this.text.slice(at);
      checkRowSize(limits, row.raw);
      yield row;
      at = row.next;
    }
    return '';
  }

  /** Whether what reads as one row of several lines is several rows, joined by two stray quotes. */
  private holdsRows(raw: string, width: number): boolean {
    const split = (line: string): string[] =>
      new CsvRows(line, this.delimiter).rowAt(0).fields ?? line.split(this.delimiter);
    const [first = [], ...others] = raw.split(/[\r\n]+/).map(split);
    const rows = others.filter((fields) => fields.length === width);
    if (first.length < width || width < 2 || rows.length <= others.length / 2) return false;
    // An address may have as many commas as a row, but not its numbers and dates in the same places.
    const kinds = first.slice(0, width).map((field) => (field.includes(QUOTE) ? undefined : kindOf(field)));
    if (!kinds.some((kind) => kind === 'figure' || kind === 'code')) return rows.length > 1 && width > 2;
    const isAlike = (fields: string[]): boolean => {
      const pairs = kinds.flatMap((kind, i) =>
        kind && kindOf(fields[i] ?? '') ? [[kind, kindOf(fields[i] ?? '')]] : [],
      );
      const agreeing = pairs.filter(([a, b]) => a === b);
      return agreeing.some(([kind]) => kind !== 'words') && agreeing.length >= (2 / 3) * pairs.length;
    };
    return rows.filter(isAlike).length > others.length / 2;
  }

  private endOfLine(from: number): number {
    this.lineEnd.lastIndex = from;
    return this.lineEnd.exec(this.text)?.index ?? this.text.length;
  }

  private pastLineEnd(end: number): number {
    return end + (this.text.startsWith('\r\n', end) ? 2 : 1);
  }
}
