import { suggestion } from '../../base/words.js';
import { matchesGlob, type Limits } from '../../catalog/settings/reading.js';
import { regexOf } from '../../catalog/sources/mapping.js';
import { checkLimit } from '../input/limits.js';
import type { InputFile } from '../input/types.js';
import {
  HEADER_SEARCH_ROWS,
  MAPPED_SEARCH_LINES,
  isBlank,
  linesNeeded,
  numberedHeader,
  textOf,
  type Candidate,
  type HeaderLine,
  type OpenedFile,
  type Piece,
  type RawRecord,
  type ReadContext,
  type TableRules,
  type WorkbookForm,
} from './format.js';
import { HeaderWatch } from './header-watch.js';
import type { SheetRow } from './workbook-merges.js';
import { withWorkbook } from './workbook-reader.js';

interface SheetStart {
  name: string;
  isHidden: boolean;
  rows: SheetRow[];
}

const texts = ({ cells }: SheetRow): string[] => Array.from(cells, textOf);
const formOf = (name: string, headerRow: number, header: string[]): WorkbookForm => ({
  format: 'xlsx',
  sheets: [{ name, headerRow, header }],
});

/** A label and its value are often in two cells, and a pattern may put any of these between them. */
function spellings(rows: readonly SheetRow[]): string[] {
  return ['\t', ' ', ','].map((between) => rows.map((row) => `${texts(row).join(between)}\n`).join(''));
}

/** The first rows that hold anything, of each sheet. A hidden one is read only if it is `wanted`. */
async function sheetStarts(file: InputFile, limits: Limits, count: number, wanted?: string): Promise<SheetStart[]> {
  const starts: SheetStart[] = [];
  const sheets = withWorkbook(file, limits, async function* (workbook) {
    for (const [name, { isHidden }] of workbook.sheets) {
      const rows: SheetRow[] = [];
      if (!isHidden || name === wanted)
        for await (const some of workbook.rows(name)) if (rows.push(...some) >= count) break;
      yield { name, isHidden, rows };
    }
  });
  for await (const start of sheets) starts.push(start);
  return starts;
}

function candidatesOf(starts: readonly SheetStart[]): Candidate[][] {
  return starts
    .map(({ name, rows }) =>
      rows
        .slice(0, HEADER_SEARCH_ROWS)
        .map((row) => ({ header: texts(row), form: formOf(name, row.number, texts(row)) })),
    )
    .filter((candidates) => candidates.length > 0);
}

/** For each visible sheet that is not empty, its first rows as headers. */
export async function* sheetCandidates(file: InputFile, limits: Limits): AsyncGenerator<Candidate[]> {
  yield* candidatesOf(await sheetStarts(file, limits, HEADER_SEARCH_ROWS));
}

/** By its very name, hidden or not; else the visible ones that match as a glob or, failing that, a regular expression. */
function sheetsNamed(starts: readonly SheetStart[], pattern: string | undefined): SheetStart[] {
  const visible = starts.filter(({ isHidden }) => !isHidden);
  if (pattern === undefined) return visible;
  const asRegex = (name: string): boolean => {
    try {
      return /^\^|\$$|\.[*+]|[\\|]/.test(pattern) && regexOf(pattern).test(name);
    } catch {
      return false;
    }
  };
  const ways = [
    starts.filter(({ name }) => name.trim().toLowerCase() === pattern.trim().toLowerCase()),
    visible.filter(({ name }) => matchesGlob(pattern, name)),
    visible.filter(({ name }) => asRegex(name)),
  ];
  return ways.find((found) => found.length > 0) ?? [];
}

function headerLines({ name, rows }: SheetStart, { headerRow }: TableRules): HeaderLine[] {
  if (headerRow === 0) {
    const header = numberedHeader(Math.max(...rows.map(({ cells }) => cells.length)));
    return [{ header, form: () => formOf(name, 0, header), preamble: () => [''] }];
  }
  const isMark = (row: SheetRow): boolean =>
    typeof headerRow === 'object' && spellings([row]).some((text) => regexOf(headerRow.after).test(text));
  const above = typeof headerRow === 'object' ? (rows.find(isMark)?.number ?? Infinity) : 0;
  return rows
    .filter(({ number }) =>
      typeof headerRow === 'number' ? number === headerRow : number > above && number <= above + MAPPED_SEARCH_LINES,
    )
    .map((row) => ({
      header: texts(row),
      form: () => formOf(name, row.number, texts(row)),
      preamble: () => spellings(rows.filter(({ number }) => number <= row.number)),
    }));
}

export async function openWorkbook(file: InputFile, limits: Limits): Promise<OpenedFile> {
  const starts = await sheetStarts(file, limits, MAPPED_SEARCH_LINES);
  return {
    tablesBy: 'sheet',
    firstLines: () =>
      starts.flatMap(({ rows }) => spellings(rows.filter(({ number }) => number <= MAPPED_SEARCH_LINES))),
    candidates: () => Promise.resolve(candidatesOf(starts)),
    async tables(rules) {
      let sheets = sheetsNamed(starts, rules.sheet);
      const names = starts.map(({ name }) => name);
      if (sheets.length === 0 && rules.sheet !== undefined)
        return `The workbook has no sheet "${rules.sheet}", only "${names.join('", "')}".${suggestion(rules.sheet, names)}`;
      const hidden = sheets.find(({ isHidden }) => isHidden)?.name;
      if (hidden !== undefined || linesNeeded(rules) > MAPPED_SEARCH_LINES)
        sheets = sheetsNamed(await sheetStarts(file, limits, linesNeeded(rules), hidden), rules.sheet);
      return sheets
        .filter(({ rows }) => rows.length > 0)
        .map((sheet) => ({ name: sheet.name, lines: headerLines(sheet, rules) }));
    },
  };
}

function recordOf(row: SheetRow, header: string[]): RawRecord {
  const record = { keys: header, cells: row.cells };
  const width = row.cells.findLastIndex((cell) => !isBlank(cell)) + 1;
  if (width <= header.length) return record;
  const quoted = texts(row).map((text) => (/[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text));
  const malformed = `SCHEMA_VALIDATION_FAILED: the row has ${width} fields, and the header ${header.length}`;
  return { malformed, raw: quoted.join(','), fields: record };
}

export function workbookPieces({ file, limits }: ReadContext, form: WorkbookForm): AsyncGenerator<Piece> {
  return withWorkbook(file, limits, async function* (workbook) {
    let bytes = 0;
    for (const sheet of form.sheets) {
      let { header } = sheet;
      let watch = new HeaderWatch(header);
      const recordsOf = (row: SheetRow): RawRecord[] => {
        if (row.number <= sheet.headerRow) return [];
        // One shared string can fill any number of cells.
        checkLimit(limits, 'maxFileBytes', (bytes += row.cells.reduce((sum, cell) => sum + textOf(cell).length, 0)));
        const again = watch.judge(row.cells);
        if (again === 'reordered') watch = new HeaderWatch((header = watch.respelt(row.cells)));
        return again ? [] : [recordOf(row, header)];
      };
      for await (const rows of workbook.rows(sheet.name)) yield { records: () => rows.flatMap(recordsOf) };
    }
  });
}
