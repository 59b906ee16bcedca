import type { Limits } from '../../catalog/settings/reading.js';
import { textBlocks, type TextBlock } from '../input/text-blocks.js';
import { utf8Of, type TextForm } from '../input/text.js';
import { csvBulkQuery } from './csv-bulk.js';
import { CsvRows, END_OF_FILE, namedWidth } from './csv-rows.js';
import {
  HEADER_SEARCH_ROWS,
  isBlank,
  type Candidate,
  type CsvForm,
  type Piece,
  type RawRecord,
  type ReadContext,
} from './format.js';

const DELIMITERS = [',', ';', '\t', '|'];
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

function* recordsOf(block: TextBlock, form: CsvForm, limits: Limits): Generator<RawRecord> {
  const { header, width } = form;
  const named = namedWidth(header);
  const text = block.bytes.toString();
  const content = block.isLast && text.endsWith(END_OF_FILE) ? text.slice(0, -1) : text;
  const rows = new CsvRows(content, form.delimiter).all(width, block.isLast, limits);
  let step = rows.next();
  for (; !step.done; step = rows.next()) {
    const { fields, raw } = step.value;
    if (!fields) {
      yield { malformed: 'SCHEMA_VALIDATION_FAILED: a quote is not closed, or is out of place', raw };
      continue;
    }
    // Joined files repeat their header, some with its byte-order mark.
    const repeatsHeader = named > 1 && header.every((name, i) => (fields[i] ?? '').trim() === name.trim());
    if (repeatsHeader || fields.every(isBlank)) continue;
    const fits = fields.length === width || (fields.length >= named && fields.length <= header.length);
    yield fits && fields.slice(header.length).every(isBlank)
      ? { keys: header, cells: fields }
      : {
          malformed: `SCHEMA_VALIDATION_FAILED: the row has ${fields.length} fields, and the header ${header.length}`,
          raw,
        };
  }
  block.unread = step.value;
}

/** Drops up to `count` lines from the block, and returns how many are still to drop. */
function dropLines(block: TextBlock, count: number): number {
  let at = 0;
  for (; count > 0 && at < block.bytes.length; at++) {
    const byte = block.bytes[at];
    if (byte === 0x0a || (byte === 0x0d && block.bytes[at + 1] !== 0x0a)) count--;
  }
  block.bytes = block.bytes.subarray(at);
  return count;
}

export async function* csvPieces(context: ReadContext, form: CsvForm): AsyncGenerator<Piece> {
  const { file, limits, size } = context;
  let linesAbove = form.firstDataLine - 1;
  for await (const block of textBlocks(utf8Of(file, form, limits), { size, limits })) {
    linesAbove = dropLines(block, linesAbove);
    if (block.bytes.length === 0) continue;
    yield {
      bulk: (path) => csvBulkQuery(context, form, block.bytes, path),
      records: () => recordsOf(block, form, limits),
    };
  }
}
