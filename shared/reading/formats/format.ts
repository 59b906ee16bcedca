import type { FileRules, Limits } from '../../catalog/settings/reading.js';
import type { Session } from '../../lake/sql/session.js';
import type { PieceSize } from '../input/text-blocks.js';
import type { TextForm } from '../input/text.js';
import type { InputFile } from '../input/types.js';

export interface CsvForm extends TextForm {
  format: 'csv';
  delimiter: string;
  header: string[];
  /** Lines count from 1, and 0 is no header. The two differ by more than one where it has a quoted line break. */
  headerLine: number;
  firstDataLine: number;
  /** The fields of a data row. It differs from the header's where only one of them ends in separators. */
  width: number;
  /** A short row's missing fields are empty. */
  padRows?: boolean;
}

export interface JsonForm extends TextForm {
  format: 'json';
  /** `values` is one or more objects that are not one to a line. */
  shape: 'lines' | 'array' | 'values';
  /** The key that holds the records, in a file such as `{"data": […]}`. */
  recordsKey?: string;
  /** A mapping's dotted path to the rows, whose values then have dotted keys. Empty for the outermost records. */
  records?: string;
}

export interface WorkbookForm {
  format: 'xlsx';
  sheets: { name: string; headerRow: number; header: string[] }[];
}

/** How a file's bytes become records. */
export type Form = CsvForm | JsonForm | WorkbookForm | { format: 'parquet' };

/** One way to read a file, with the header that it gives. */
export interface Candidate {
  header: string[];
  form: Form;
}

/** A number that the format itself marks as one, so that its point is a decimal point. */
export class Figure {
  constructor(
    readonly text: string,
    /** What it would mean in a date column, in a workbook. */
    readonly asDate?: () => string,
    /** The currency sign that a workbook shows with it. */
    readonly sign?: string,
  ) {}
}

/** A row of a merged range but its first, where an amount must not count again. */
export class Merged {
  constructor(
    readonly value: string | Figure,
    readonly firstRow: number,
  ) {}
}

export type Cell = string | Figure | Merged | null;

export interface Fields {
  /** A table's rows share one array. */
  keys: string[];
  cells: Cell[];
}

export interface Malformed {
  /** `REASON: detail` */
  malformed: string;
  raw: string;
  /** Of a row with too few or too many, which a mapping's `where` still tests. */
  fields?: Fields;
}

/** A JSON record keeps its text, in case its keys turn out to contradict each other. */
export type RawRecord = (Fields & { raw?: string }) | Malformed;

/** Records that DuckDB reads by itself. */
export interface BulkQuery {
  keys: string[];
  /** Has a VARCHAR column for each key, named `c0`, `c1` and so on. It fails where the text is irregular. */
  sql: string;
  /** Positions of the keys whose decimal points the format vouches for. */
  figures: number[];
  /** For each key that only some records have, by position: SQL over the query's row that says whether it does. */
  presence?: Map<number, string>;
  /** SQL for `_malformed` and `_raw`, where the query lets short rows through for `where` to test. */
  short?: { malformed: string; raw: string };
  /** To be asked after the query has run once. */
  wasReadWhole?: () => Promise<boolean>;
}

/** A stretch of a file. Use `bulk` where it exists and works, else `records`, before asking for the next. */
export interface Piece {
  bulk?: (scratchPath: string) => Promise<BulkQuery | undefined>;
  records: () => Iterable<RawRecord>;
}

export interface ReadContext {
  session: Session;
  file: InputFile;
  limits: Limits;
  size: PieceSize;
  /** A mapping's `where` will test the rows. */
  isFiltered?: boolean;
  /** In which to write instants that the format stores as such. */
  timeZone?: string;
  /** Whether a mapping asks for a header. */
  names?: (header: string) => boolean;
}

/** A row that may be a mapped file's header. */
export interface HeaderLine {
  header: string[];
  form: () => Form;
  /** The text above the first data row, in each way that it can be spelt. */
  preamble: () => string[];
}

export type TableRules = Pick<FileRules, 'sheet' | 'headerRow' | 'records' | 'delimiter' | 'padRows'> &
  Pick<ReadContext, 'names'> & { namesPaths?: boolean };

/** A file whose format is known, and whose start has been read. */
export interface OpenedFile {
  /** The field by which a mapping picks one of its tables. */
  tablesBy?: 'sheet' | 'records';
  /** For `contains`, in each way that they can be spelt. */
  firstLines: () => string[];
  /** For each table, its possible headers, with no mapping to go by. JSON is read until its keys suffice. */
  candidates: (suffices: (header: string[]) => boolean) => Promise<Iterable<Candidate>[]>;
  /** The same under a mapping, or why the file has no such table. An empty table is left out. */
  tables: (
    rules: TableRules,
    suffices: (line: HeaderLine) => boolean,
  ) => Promise<{ name: string; lines: Iterable<HeaderLine> }[] | string>;
}

export function textOf(cell: Cell | undefined): string {
  if (typeof cell === 'string') return cell;
  return cell instanceof Merged ? textOf(cell.value) : (cell?.text ?? '');
}

export function isBlank(cell: Cell | undefined): boolean {
  return textOf(cell).trim() === '';
}

/** How many of a table's first rows are tried as its header. */
export const HEADER_SEARCH_ROWS = 50;
/** How many lines a mapping's headers and `contains` are looked for in. */
export const MAPPED_SEARCH_LINES = 200;
const MOST_LINES_ABOVE = 10_000;

/** How many lines must be at hand to find a mapping's header. */
export function linesNeeded({ headerRow = 0 }: TableRules): number {
  return (typeof headerRow === 'object' ? MOST_LINES_ABOVE : headerRow) + MAPPED_SEARCH_LINES;
}

export function numberedHeader(width: number): string[] {
  return Array.from({ length: width }, (_, i) => `column_${i + 1}`);
}
