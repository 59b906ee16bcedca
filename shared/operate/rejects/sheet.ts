import { text } from 'node:stream/consumers';
import { parse } from 'csv-parse/sync';
import { UsageError, messageOf } from '../../base/errors.js';
import type { Engine } from '../../catalog/engine.js';
import { findOriginals, type Cells } from '../../ingest/replays/rejected-rows.js';
import { csvLines, withoutFormulaGuard } from '../../query/csv.js';
import { take } from '../../reading/input/bytes.js';
import { detectEncoding, utf8Of } from '../../reading/input/text.js';
import type { InputFile } from '../../reading/input/types.js';
import { findRejects, type RejectFilter } from './records.js';

/* The sheet is the CSV that people correct: a record's id, its cells as they were written, and why it was rejected. */

const ID = 'record_id';
const ABOUT = [
  'rejection_reason',
  'rejection_detail',
  'reprocessing_status',
  'source_table',
  'source_file',
  'source_row',
] as const;
const ENCODING_SAMPLE_BYTES = 2 ** 20;

export async function exportRejects(engine: Engine, filter: RejectFilter): Promise<{ csv: string; records: number }> {
  const originals = await findOriginals(engine, await findRejects(engine, filter));
  const shown = originals.flatMap(({ source, cells }) =>
    source.columns.filter(({ name, implicit }) => !implicit || cells[name] !== null),
  );
  const columns = [...new Set(shown.map(({ name }) => name))];
  const csv = csvLines([
    [ID, ...columns, ...ABOUT, 'raw_payload'],
    ...originals.map(({ record, cells, raw }) => [
      record.record_id,
      ...columns.map((name) => cells[name]),
      ...ABOUT.map((name) => record[name]),
      raw,
    ]),
  ]);
  // Without the mark, Excel reads UTF-8 as the machine's old code page.
  return { csv: /\P{ASCII}/u.test(csv) ? `\uFEFF${csv}` : csv, records: originals.length };
}

/** Each row's cells by its record's id. It takes the encodings and delimiters that spreadsheets save. */
export async function readSheet({ settings }: Engine, file: InputFile): Promise<Map<string, Cells>> {
  const encoding = detectEncoding(await take(await file.open(), ENCODING_SAMPLE_BYTES));
  const content = await text(utf8Of(file, { gzip: false, encoding }, settings.limits));
  const [header = ''] = content.split(/[\r\n]/, 1);
  if (!header.includes(ID)) {
    throw new UsageError(`${file.name} has no ${ID} column. Give a CSV that "freightlake rejects export" wrote.`);
  }
  let rows: Record<string, string>[];
  try {
    const delimiter = /[,;\t]/.exec(header)?.[0];
    rows = parse(content, { columns: true, delimiter, skip_empty_lines: true, skip_records_with_empty_values: true });
  } catch (error) {
    throw new UsageError(`${file.name} is not valid CSV: ${messageOf(error)}`);
  }
  const sheet = new Map<string, Cells>();
  rows.forEach(({ [ID]: id, ...cells }, i) => {
    if (!id) throw new UsageError(`Row ${i + 1} of ${file.name} has no ${ID}. Load new rows with "freightlake run".`);
    if (sheet.has(id)) throw new UsageError(`${file.name} has the record ${id} twice. Keep the right one.`);
    sheet.set(
      id,
      Object.fromEntries(Object.entries(cells).map(([name, cell]) => [name, withoutFormulaGuard(cell) || null])),
    );
  });
  return sheet;
}
