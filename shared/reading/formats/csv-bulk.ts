import { randomUUID } from 'node:crypto';
import { writeFile } from 'node:fs/promises';
import { literal, pathList } from '../../lake/sql/text.js';
import { END_OF_FILE, namedWidth } from './csv-rows.js';
import type { BulkQuery, CsvForm, ReadContext } from './format.js';

/** DuckDB wants one kind of line end throughout. */
function missingLineEnd(bytes: Buffer): string {
  if (bytes.at(-1) === 0x0a || bytes.at(-1) === 0x0d) return '';
  return /\r\n?|\n/.exec(bytes.toString('latin1', 0, 65_536))?.[0] ?? '\n';
}

/**
 * DuckDB's reading of a block of rows, guarded against two things that it does without a word:
 *
 * - It drops surplus empty fields, which would hide a row shifted by an unquoted separator. So it gets one spare
 *   column and a null text that cannot occur, and null then means that a field is absent.
 * - It can stop at a quote that never closes. So a last row is added, which moves a sequence on when it is read.
 */
export async function csvBulkQuery(
  { session, limits }: ReadContext,
  { header, width, delimiter }: CsvForm,
  bytes: Buffer,
  path: string,
): Promise<BulkQuery | undefined> {
  // DuckDB skips only one space before an opening quote, and cannot tell the end-of-file character from data.
  if ((bytes.includes('"') && bytes.includes('  "')) || bytes.includes(END_OF_FILE)) return undefined;
  const lastRow = randomUUID();
  await writeFile(path, [bytes, `${missingLineEnd(bytes)}"${lastRow}"`]);
  await session.run('create or replace temp sequence last_row_read');

  const fields = Array.from({ length: width + 1 }, (_, i) => `f${i}`);
  const keys = header.slice(0, width);
  const lastNamed = namedWidth(header) - 1;
  const hasText = `f0 between '!' and '~' or regexp_matches(concat(${fields.join(', ')}), '[^\\s\\pZ\\x{feff}]')`;
  const irregular = [
    `f${width - 1} is null`,
    `f${width} is not null`,
    ...fields.slice(keys.length, width).map((field) => `${field} <> ''`),
    // Perhaps the header again.
    `f${lastNamed} = ${literal(header[lastNamed])}`,
  ];
  const sql = `select ${keys.map((_, i) => `nullif(f${i}, '') as c${i}`).join(', ')}
    from read_csv(${pathList([path])}, auto_detect = false, header = false, delim = ${literal(delimiter)},
      quote = '"', escape = '"', strict_mode = true, null_padding = true, parallel = false, nullstr = chr(10),
      allow_quoted_nulls = false, compression = 'none', hive_partitioning = false,
      max_line_size = ${limits.maxRowBytes}, buffer_size = ${Math.max(bytes.length, limits.maxRowBytes) + 1024},
      columns = {${fields.map((field) => `${field}: 'VARCHAR'`).join(', ')}})
    where case when f0 = '${lastRow}' then nextval('last_row_read') < 0
      when not (${hasText}) then false when ${irregular.join(' or ')} then error('irregular row') else true end`;
  const wasReadWhole = async (): Promise<boolean> => (await session.values(`select nextval('last_row_read')`))[0] === 2;
  return { keys, sql, figures: [], wasReadWhole };
}
