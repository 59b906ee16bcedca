import type { Limits } from '../../catalog/settings/reading.js';
import type { Session } from '../../lake/sql/session.js';
import type { PieceSize } from '../input/text-blocks.js';
import type { TextForm } from '../input/text.js';
import type { InputFile } from '../input/types.js';

export interface CsvForm extends TextForm {
  format: 'csv';
  delimiter: string;
  header: string[];
  /** Lines count from 1. The two differ by more than one where the header has a quoted line break. */
  headerLine: number;
  firstDataLine: number;
  /** The fields of a data row. It differs from the header's where only one of them ends in separators. */
  width: number;
}

export interface JsonForm extends TextForm {
  format: 'json';
  /** `values` is one or more objects that are not one to a line. */
  shape: 'lines' | 'array' | 'values';
  /** The key that holds the records, in a file such as `{"data": […]}`. */
  recordsKey?: string;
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
  ) {}
}

export type Cell = string | Figure | null;

export interface Fields {
  /** A table's rows share one array. */
  keys: string[];
  cells: Cell[];
}

export interface Malformed {
  /** `REASON: detail` */
  malformed: string;
  raw: string;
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
}

export function textOf(cell: Cell | undefined): string {
  return cell instanceof Figure ? cell.text : (cell ?? '');
}

export function isBlank(cell: Cell | undefined): boolean {
  return textOf(cell).trim() === '';
}

/** How many of a table's first rows are tried as its header. */
export const HEADER_SEARCH_ROWS = 50;
