// What the browser and the server say to each other under `serve --edit`. Both compile it.

import type { DataRow, Field } from './protocol.js';

export const TOKEN_HEADER = 'x-freightlake-token';
export const EDIT_PREFIX = '/api/edit/';

/** The parts of a mapping that pickers change. Any other part is passed back as it came. */
export interface EditedMapping {
  files?: string;
  source: string;
  sheet?: string;
  records?: string;
  headerRow?: unknown;
  where?: string;
  columns?: Record<string, unknown>;
  values?: Record<string, Record<string, string>>;
  combine?: Record<string, string>;
  dateOrder?: string;
  decimalMark?: string;
  timeZone?: unknown;
}

/** With a `mapping`, that one is tried. Else one is drafted, for this source and table if they are given. */
export interface DraftRequest {
  upload: string;
  mapping?: EditedMapping;
  source?: string;
  table?: string;
}

export interface Doubt {
  /** Its place in the mapping: `source`, `columns.shipment_id`. */
  path: string;
  reason: string;
}

export interface ColumnChoice {
  name: string;
  type: string;
  isRequired: boolean;
  /** The header that feeds it, through the mapping or by its own name. */
  header?: string;
  /** Those that a file may give it in. */
  units: string[];
  unreadable: number;
  /** For a column with a fixed set of values: that set, and what the file has. */
  meanings?: { known: string[]; found: string[] };
}

/** What a load would do. */
export interface Forecast {
  /** Why nothing can be loaded yet. */
  obstacle?: string;
  counts: Record<'loaded' | 'filtered' | 'combined' | 'rejected', number>;
  rejectedFor: Record<string, number>;
  firstRejects: DataRow[];
  firstRows: DataRow[];
  warnings: string[];
}

export interface ImportDraft {
  name: string;
  /** Absent where there is no table to map, as in a zip. */
  mapping?: EditedMapping;
  /** The settings read the file in this way already, so nothing needs saving. */
  isKnown: boolean;
  doubts: Doubt[];
  /** Why the draft has a `where`. */
  filterReason?: string;
  sources: { name: string; description: string }[];
  /** The sheets, or the lists of a JSON file. */
  tables: string[];
  table?: string;
  header: string[];
  /** The headers that feed no column. */
  unused: string[];
  firstRecords: string[][];
  columns: ColumnChoice[];
  forecast: Forecast;
}

/** How a change ended. */
export interface Outcome {
  isDone: boolean;
  headline: string;
  lines: string[];
  warnings: string[];
  /** What became of each source's rows. */
  balances: DataRow[];
  links: { label: string; page: string }[];
}

export interface Progress {
  text: string;
  /** From 0 to 1, where it is known. */
  share?: number;
}

/** A change is answered with one of these on each line, and ends with an outcome or an error. */
export type ChangeEvent = { progress: Progress } | { outcome: Outcome } | { error: string };

/** Rows to choose from. */
export interface Listing {
  fields: Field[];
  rows: DataRow[];
  /** There are more, which a search finds. */
  isCut: boolean;
}

export interface RejectedRow {
  /** As the file has them, so in its own `unit` where that is not the column's. */
  cells: { name: string; text: string; unit?: string; isRequired: boolean }[];
  /** The line, where it could not be split into cells. */
  raw: string | null;
}
