import { identifier, readParquet } from '../../lake/sql/text.js';
import { CsvRows, namedWidth } from '../formats/csv-rows.js';
import { textOf, type CsvForm, type JsonForm, type ReadContext } from '../formats/format.js';
import { jsonPieces } from '../formats/json.js';
import { openFile } from '../formats/open-file.js';
import { take } from '../input/bytes.js';
import { utf8Of } from '../input/text.js';
import { looksLikeDate } from '../values/looks.js';
import { jsonTables } from './json-tables.js';
import { HEADER_REACH, SAMPLE_ROWS, findHeader, splitGrid, type GridRow, type SampleTable } from './table.js';

type Context = Omit<ReadContext, 'size'>;

const SAMPLE_BYTES = 8 * 2 ** 20;
const DELIMITERS = [',', ';', '\t', '|', '~', '^'];
const CUT_QUOTES = /"[,;\t|]"/;

function gridOf(text: string, delimiter: string, most: number): GridRow[] {
  const rows = new CsvRows(text, delimiter);
  const grid: GridRow[] = [];
  for (let at = 0, line = 1; at < text.length && grid.length < most;) {
    const { fields = [], raw, next } = rows.rowAt(at);
    const cells = fields.map((field) => field.trim());
    if (cells.some(Boolean) && !/^"?sep=/i.test(raw)) grid.push({ line, cells });
    [at, line] = [next, line + raw.split(/\r\n?|\n/).length];
  }
  return grid;
}

async function csvTables({ file, limits }: Context, text: CsvForm): Promise<SampleTable[]> {
  const bytes = await take(utf8Of(file, text, limits), SAMPLE_BYTES);
  const sample = bytes.length < SAMPLE_BYTES ? bytes.toString() : bytes.subarray(0, bytes.lastIndexOf('\n')).toString();
  const [best] = DELIMITERS.filter((delimiter, i) => i === 0 || sample.slice(0, 2 ** 17).includes(delimiter))
    .map((delimiter) => {
      const grid = gridOf(sample, delimiter, HEADER_REACH);
      const { index, score } = findHeader(grid);
      // A comma within quoted titles is no separator.
      return { delimiter, index, score: grid[index]?.cells.some((cell) => CUT_QUOTES.test(cell)) ? 0 : score };
    })
    .sort((a, b) => b.score - a.score);
  const { delimiter = ',', index = 0 } = best ?? {};
  const grid = gridOf(sample, delimiter, SAMPLE_ROWS);
  const table = splitGrid(grid, index, delimiter);
  const { header, rows } = table;
  const headerLine = grid[index]?.line ?? 0;
  const short = rows.filter((row) => row.length > 1 && row.length < namedWidth(header) && row.some(looksLikeDate));
  // A few short rows are damaged ones.
  if (short.length > 1 && short.length > rows.length / 5) table.place.padRows = true;
  return [
    { ...table, form: { ...text, delimiter, header, headerLine, firstDataLine: headerLine + 1, width: header.length } },
  ];
}

async function sheetTables({ file, limits }: Context): Promise<SampleTable[]> {
  const { withWorkbook } = await import('../formats/workbook-reader.js');
  const sheets = withWorkbook(file, limits, async function* (workbook) {
    for (const [name, { isHidden }] of workbook.sheets) {
      const grid: GridRow[] = [];
      for await (const rows of isHidden ? [] : workbook.rows(name)) {
        for (const { number, cells } of rows)
          grid.push({ line: number, cells: Array.from(cells, (cell) => textOf(cell).trim()) });
        if (grid.length >= SAMPLE_ROWS) break;
      }
      if (grid.length > 0) yield { name, grid };
    }
  });
  const tables: SampleTable[] = [];
  for await (const { name, grid } of sheets) {
    const { index } = findHeader(grid);
    const table = splitGrid(grid, index, '\t');
    const form = {
      format: 'xlsx' as const,
      sheets: [{ name, headerRow: grid[index]?.line ?? 0, header: table.header }],
    };
    tables.push({ ...table, form, place: { ...table.place, sheet: name } });
  }
  return tables.length === 1
    ? tables.map((table) => ({ ...table, place: { ...table.place, sheet: undefined } }))
    : tables;
}

function parsed(text: string): unknown[] {
  try {
    // A long id would lose its last digits as a number.
    return [
      JSON.parse(
        text.replace(
          /("(?:[^"\\]|\\.)*")|(?<![.\d-])\d{16,}(?![.\de])/g,
          (all, string?: string) => string ?? `"${all}"`,
        ),
      ) as unknown,
    ].flat();
  } catch {
    return [];
  }
}

async function jsonDocuments(context: Context, form: JsonForm): Promise<unknown[]> {
  const { file, limits } = context;
  const whole =
    form.shape === 'lines' ? [] : parsed((await take(utf8Of(file, form, limits), 4 * SAMPLE_BYTES)).toString());
  if (whole.length > 0) return whole.slice(0, SAMPLE_ROWS);
  for await (const piece of jsonPieces({ ...context, size: { bytes: SAMPLE_BYTES, rows: SAMPLE_ROWS } }, form))
    return [...piece.records()].slice(0, SAMPLE_ROWS).flatMap(({ raw }) => parsed(raw ?? ''));
  return [];
}

async function parquetTable({ session, file }: Context, header: string[]): Promise<SampleTable> {
  const texts = header.map((name) => `coalesce(trim(${identifier(name)}::varchar), '')`);
  const scan = readParquet([await file.localPath()]);
  const rows = await session.values<string[]>(`select [${texts.join(', ')}] from ${scan} limit ${SAMPLE_ROWS}`);
  return { form: { format: 'parquet' }, place: {}, header, rows, above: [] };
}

/** The start of each table that a file may hold, found with no mapping to go by. Throws RefusedFileError. */
export async function sampleTables(context: Context, encoding?: string): Promise<SampleTable[]> {
  const opened = await openFile(context, encoding);
  if (opened.tablesBy === 'sheet') return sheetTables(context);
  const tables = await opened.tables({ headerRow: 0, records: '' }, () => true);
  const [line] = (typeof tables === 'string' ? undefined : tables[0])?.lines ?? [];
  const form = line?.form();
  if (form?.format === 'csv') return csvTables(context, form);
  if (form?.format !== 'json') return line ? [await parquetTable(context, line.header)] : [];
  const flat = { ...form, records: undefined };
  return jsonTables(await jsonDocuments(context, flat), flat);
}
