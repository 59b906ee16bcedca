import { randomUUID } from 'node:crypto';
import { writeFile } from 'node:fs/promises';
import { literal, pathList } from '../../lake/sql/text.js';
import { END_OF_FILE, namedWidth } from './csv-rows.js';
import type { BulkQuery, CsvForm, ReadContext } from './format.js';
import { HeaderWatch } from './header-watch.js';

const RE2_MAX_REPEAT = 999;

/** DuckDB wants one kind of line end throughout. */
function missingLineEnd(bytes: Buffer): string {
  if (bytes.at(-1) === 0x0a || bytes.at(-1) === 0x0d) return '';
  return /\r\n?|\n/.exec(bytes.toString('latin1', 0, 65_536))?.[0] ?? '\n';
}

/** True for a field that may be whole rows between two stray quotes. */
function mayHoldRows(field: string, width: number, delimiter: string): string {
  const mark = String.raw`\x{${delimiter.charCodeAt(0).toString(16)}}`;
  const marks = `(?:[^${mark}]*${mark}){${Math.min(width - 1, RE2_MAX_REPEAT)}}`;
  return `case when strlen(${field}) >= ${width} then (contains(${field}, chr(10)) or contains(${field}, chr(13)))
    and regexp_matches(${field}, ${literal(`^${marks}`)}) end`;
}

/**
 * DuckDB's reading of a block of rows, guarded against two things that it does without a word:
 *
 * - It drops surplus empty fields, which would hide a row shifted by an unquoted separator. So it gets one spare
 *   column and a null text that cannot occur, and null then means that a field is absent.
 * - It can stop at a quote that never closes. So a last row is added, which moves a sequence on when it is read.
 */
export async function csvBulkQuery(
  { session, limits, isFiltered }: ReadContext,
  { header, width, delimiter, padRows }: CsvForm,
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
  const watch = new HeaderWatch(header);
  const names = [...new Set([...watch.names, ...header.map((name) => name.toLowerCase())])].filter(
    (name) => name.trim() !== '',
  );
  const isShort = `f${Math.max(namedWidth(header), 1) - 1} is null`;
  const hasText = `f0 between '!' and '~' or regexp_matches(concat(${fields.join(', ')}), '[^\\s\\pZ\\x{feff}]')`;
  const irregular = [
    ...(padRows ? [] : [isFiltered ? `f${width - 1} is null and not ${isShort}` : `f${width - 1} is null`]),
    `f${width} is not null`,
    ...fields.slice(keys.length, width).map((field) => `${field} <> ''`),
    // Perhaps the header again.
    ...watch.probes.map((i) => `list_contains([${names.map(literal).join(', ')}], lower(f${i}))`),
    ...(bytes.includes('"') && width > 1
      ? fields.slice(0, width).map((field) => mayHoldRows(field, width, delimiter))
      : []),
  ];
  const sql = `select ${keys.map((_, i) => `nullif(f${i}, '') as c${i}`).join(', ')}, *
    from read_csv(${pathList([path])}, auto_detect = false, header = false, delim = ${literal(delimiter)},
      quote = '"', escape = '"', strict_mode = true, null_padding = true, parallel = false, nullstr = chr(10),
      allow_quoted_nulls = false, compression = 'none', hive_partitioning = false,
      max_line_size = ${limits.maxRowBytes}, buffer_size = ${Math.max(bytes.length, limits.maxRowBytes) + 1024},
      columns = {${fields.map((field) => `${field}: 'VARCHAR'`).join(', ')}})
    where case when f0 = '${lastRow}' then nextval('last_row_read') < 0
      when not (${hasText}) then false when ${irregular.join(' or ')} then error('irregular row') else true end`;
  const wasReadWhole = async (): Promise<boolean> => (await session.values(`select nextval('last_row_read')`))[0] === 2;
  const short = {
    malformed: `if(${isShort}, 'SCHEMA_VALIDATION_FAILED: the row has ' || list_count([${fields.join(', ')}]) || ' fields, and the header ${header.length}', null)`,
    raw: `if(${isShort}, concat_ws(${literal(delimiter)}, ${fields.join(', ')}), null)`,
  };
  return { keys, sql, figures: [], wasReadWhole, short: isFiltered && !padRows ? short : undefined };
}
