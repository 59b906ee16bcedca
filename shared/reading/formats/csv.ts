import type { Limits } from '../../catalog/settings/reading.js';
import { textBlocks, type TextBlock } from '../input/text-blocks.js';
import { utf8Of } from '../input/text.js';
import { csvBulkQuery } from './csv-bulk.js';
import { CsvRows, END_OF_FILE, namedWidth } from './csv-rows.js';
import { isBlank, type CsvForm, type Piece, type RawRecord, type ReadContext } from './format.js';
import { HeaderWatch } from './header-watch.js';

export { csvCandidates } from './csv-headers.js';

/** Changes the form where the header comes again in another order. */
function* recordsOf(block: TextBlock, form: CsvForm, limits: Limits): Generator<RawRecord> {
  let watch = new HeaderWatch(form.header);
  let named = namedWidth(form.header);
  const text = block.bytes.toString();
  const content = block.isLast && text.endsWith(END_OF_FILE) ? text.slice(0, -1) : text;
  const rows = new CsvRows(content, form.delimiter).all(form.width, block.isLast, limits);
  let step = rows.next();
  for (; !step.done; step = rows.next()) {
    const { fields, raw } = step.value;
    if (!fields) {
      yield { malformed: 'SCHEMA_VALIDATION_FAILED: a quote is not closed, or is out of place', raw };
      continue;
    }
    const again = watch.judge(fields);
    if (again === 'reordered') {
      const header = watch.respelt(fields);
      Object.assign(form, { header, width: form.width + header.length - form.header.length });
      [watch, named] = [new HeaderWatch(header), namedWidth(header)];
    }
    if (again || fields.every(isBlank)) continue;
    const { header, width, padRows } = form;
    const record = { keys: header, cells: fields };
    const fits = fields.length === width || ((padRows || fields.length >= named) && fields.length <= header.length);
    yield fits && fields.slice(header.length).every(isBlank)
      ? record
      : {
          malformed: `SCHEMA_VALIDATION_FAILED: the row has ${fields.length} fields, and the header ${header.length}`,
          raw,
          fields: record,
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

export async function* csvPieces(context: ReadContext, first: CsvForm): AsyncGenerator<Piece> {
  const form = { ...first };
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
