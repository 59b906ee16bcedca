import type { Column } from '../sql/text.js';

/** A column's least or greatest value in a file, in a form that DuckDB casts to the column's type. */
export type Bound = string | number | boolean;

/** One Parquet file of a table. Plain data, so a work unit can carry it to another machine. */
export interface DataFile {
  /** From the table's root, not URI-encoded. */
  path: string;
  size: number;
  modifiedAt: number;
  partition: Record<string, string>;
  rows: number;
  /** A column is absent where its bound is unknown or doubtful. */
  min: Record<string, Bound>;
  max: Record<string, Bound>;
  nulls: Record<string, number>;
  /** By column. */
  keyFilters?: Record<string, KeyFilterPlace>;
}

/** The byte of its file at which a key filter starts, and the number of its keys. */
export interface KeyFilterPlace {
  start: number;
  keys: number;
}

/** A data file that is still on scratch disk. Like every data file, it lacks the partition columns. */
export interface LocalDataFile {
  localPath: string;
  file: DataFile;
}

export interface TableLayout {
  /** The table's folder in the lake: `silver/shipments`. */
  root: string;
  /** Partition columns included. */
  columns: Column[];
  partitionBy: string[];
}

/** Some or all of a table's files, with what it takes to read them. */
export interface FileSet extends TableLayout {
  files: DataFile[];
}

export interface Snapshot extends FileSet {
  tableId: string;
  version: number;
  /** The last version that changed rows. Compaction and progress-only commits leave it alone. */
  dataVersion: number;
  /** The log's `txn` actions, by application id. */
  progress: Record<string, number>;
}

export interface TableChange {
  /** Shown by `history`. */
  operation: string;
  /** Shown by `history`; never read back as state. */
  details?: Record<string, string>;
  columns: Column[];
  partitionBy: string[];
  add: DataFile[];
  remove: DataFile[];
  /** Entries to set. The others keep their values. */
  progress?: Record<string, number>;
  /** False when the files hold the same rows as before, as in compaction. */
  dataChange?: boolean;
}

export type CommitOutcome = { outcome: 'committed'; snapshot: Snapshot } | { outcome: 'conflicted' };

/** Files whose rows entered or left the table. One that did both in the span is in neither list. */
export interface FileChanges {
  added: DataFile[];
  removed: DataFile[];
}

export interface HistoryEntry {
  version: number;
  /** ISO 8601, UTC. */
  time: string;
  operation: string;
  details: Record<string, string>;
  /** Every row of a rewritten file counts as removed and added. Compaction counts none. */
  rowsAdded: number;
  rowsRemoved: number;
  filesAdded: number;
  filesRemoved: number;
}
