export type FileStatus = 'LOADED' | 'DUPLICATE' | 'REFUSED' | 'EMPTY';

export interface FileReport {
  name: string;
  source: string | null;
  status: FileStatus;
  rows: number;
  message: string | null;
}

export interface Failure {
  /** `intake`, `reconciliation`, or the name of the table being built. */
  step: string;
  stage: 'bronze' | 'silver' | 'gold' | 'control';
  at: string;
  error: string;
  stack: string;
  files: string[];
}

export interface StepReport {
  step: string;
  /** `blocked`: something that it reads has failed. */
  outcome: 'published' | 'unchanged' | 'failed' | 'blocked';
  rows: number;
  startedAt: string;
  durationMs: number;
}

/** The ways in which a row that broke no rule, and repeats none, can stay out of its table. */
export const LEFT_OUT = ['filtered', 'combined', 'deleted', 'withdrawn'] as const;

/**
 * How one source's rows divide. Each row is in exactly one of accepted, duplicate, rejected and the kinds of LEFT_OUT,
 * which the records of earlier releases lack.
 */
export interface RowCounts extends Partial<Record<(typeof LEFT_OUT)[number], number>> {
  received: number;
  accepted: number;
  /** Repeated, or superseded by a later row. */
  duplicate: number;
  rejected: number;
  /** Accepted, but logged as outliers. */
  outliers: number;
}

/** How a run's valid rows fared against those before them: `repeated` unchanged, or `ignored` as older. */
export type Fates = Record<'new' | 'repeated' | 'replaced' | 'ignored', number>;

export interface SourceBalance {
  source: string;
  /** Over the whole lake. */
  total: RowCounts;
  /** Since the last reconciliation. */
  change: RowCounts;
  /** Absent where the table was recomputed whole. */
  fates?: Fates;
  passed: boolean;
}

/** What a table's `summary` gave at the end of a run. */
export interface Summary {
  table: string;
  /** The figures in words, and what they leave out. One line for each point. */
  text: string;
  figures: Record<string, unknown>;
}

export interface RunRecord {
  runId: string;
  /** What started it: `cli`, `blob`, `timer`, `http` and so on. */
  trigger: string;
  /** `abandoned`: its process died, and a later run took over. */
  status: 'running' | 'succeeded' | 'failed' | 'abandoned';
  startedAt: string;
  finishedAt: string | null;
  /** Counts by status. `files` lists only the first few hundred, refused ones first. */
  fileCounts: Record<FileStatus, number>;
  files: FileReport[];
  rowsReceived: number;
  steps: StepReport[];
  balances: SourceBalance[];
  /** The records of earlier releases lack it. */
  summaries?: Summary[];
  warnings: string[];
  failures: Failure[];
}

export interface Watermark {
  entity: string;
  /** The latest day that a file was for: the date in its name, else the day it came. */
  last_successful_date: string;
  last_update_ts: string;
  /** By the last run that added any. */
  rows_added: number;
  files_added: number;
  /** For a daily source, the days without a file between its first and its last. */
  missing_days: string[];
}
