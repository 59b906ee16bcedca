import { INSTANT, type Column } from '../../lake/sql/text.js';

/** A table that the engine fills itself. */
export interface SystemTable {
  name: string;
  description: string;
  grain: string[];
  columns: Column[];
}

function table(name: string, description: string, grain: string[], types: Record<string, string>): SystemTable {
  return { name, description, grain, columns: Object.entries(types).map(([column, type]) => ({ name: column, type })) };
}

const TEXT = 'VARCHAR';
const COUNT = 'BIGINT';

export const REJECTED_RECORDS = table(
  'bronze.rejected_records',
  'Every row that a rule rejected or logged, with its text and its current status.',
  ['record_id'],
  {
    record_id: TEXT,
    source_table: TEXT,
    source_file: TEXT,
    source_row: COUNT,
    rejection_reason: TEXT,
    rejection_detail: TEXT,
    rejection_timestamp: INSTANT,
    raw_payload: TEXT,
    reprocessing_status: TEXT,
    arrival: COUNT,
  },
);

export const REJECT_DECISIONS = table(
  'ops.reject_decisions',
  "People's decisions on rejected rows. The latest counts; `keeps_out` stops the row from ever loading by itself.",
  ['record_id', 'decided_at'],
  {
    record_id: TEXT,
    source_table: TEXT,
    arrival: COUNT,
    source_row: COUNT,
    rejection_reason: TEXT,
    rejection_detail: TEXT,
    status: TEXT,
    keeps_out: 'BOOLEAN',
    note: TEXT,
    decided_at: INSTANT,
  },
);

export const PROCESSED_FILES = table(
  'ops.processed_files_log',
  'Every file that came, and what became of it: LOADED, DUPLICATE, REFUSED or WITHDRAWN.',
  ['arrival', 'source'],
  {
    file_name: TEXT,
    source: TEXT,
    file_size_bytes: COUNT,
    checksum: TEXT,
    record_count: COUNT,
    status: TEXT,
    message: TEXT,
    processing_timestamp: INSTANT,
    run_id: TEXT,
    arrival: COUNT,
    file_date: 'DATE',
    raw_folder: TEXT,
    forced_source: TEXT,
    settings_fingerprint: TEXT,
    reading_signature: TEXT,
    mode: TEXT,
    forced_mode: TEXT,
    modified_at: INSTANT,
    is_own: 'BOOLEAN',
    copy_of: COUNT,
    erased_count: COUNT,
    remnants: TEXT,
  },
);

export const ERASURES = table(
  'ops.erasures',
  'Each erased key, as a salted hash, with the bronze rows and kept files that its erasure took.',
  ['erasure', 'key_columns', 'key_hash'],
  {
    erasure: COUNT,
    source: TEXT,
    erased_at: INSTANT,
    row_count: COUNT,
    file_count: COUNT,
    key_columns: TEXT,
    key_hash: TEXT,
    traces: TEXT,
    salt: TEXT,
  },
);

export const DQ_METRICS = table(
  'ops.dq_metrics',
  'Row reconciliation over the whole lake, written by each run that changes the counts.',
  ['run_id', 'layer', 'table_name'],
  {
    run_id: TEXT,
    layer: TEXT,
    table_name: TEXT,
    source_count: COUNT,
    target_count: COUNT,
    rejected_count: COUNT,
    duplicate_count: COUNT,
    passed: 'BOOLEAN',
    checked_at: INSTANT,
    filtered_count: COUNT,
    combined_count: COUNT,
    deleted_count: COUNT,
    withdrawn_count: COUNT,
  },
);

export const DQ_RULE_FAILURES = table(
  'ops.dq_rule_failures',
  'How many of the rows that a run handled failed each rule.',
  ['run_id', 'table_name', 'rule'],
  { run_id: TEXT, table_name: TEXT, rule: TEXT, failed_count: COUNT, checked_at: INSTANT },
);

export const PIPELINE_RUNS = table('ops.pipeline_runs', 'The run log.', ['run_id'], {
  run_id: TEXT,
  trigger: TEXT,
  status: TEXT,
  started_at: INSTANT,
  finished_at: INSTANT,
  duration_seconds: 'DOUBLE',
  files_loaded: COUNT,
  files_refused: COUNT,
  rows_received: COUNT,
  tables_published: COUNT,
  failed_step: TEXT,
  error: TEXT,
});

export const PIPELINE_STEPS = table('ops.pipeline_steps', 'Each step of each run.', ['run_id', 'step'], {
  run_id: TEXT,
  step: TEXT,
  outcome: TEXT,
  row_count: COUNT,
  started_at: INSTANT,
  duration_seconds: 'DOUBLE',
});

export const WATERMARKS = table(
  'ops.watermarks',
  'How far each source has come. It reports, and never filters.',
  ['entity'],
  {
    entity: TEXT,
    last_successful_date: 'DATE',
    last_update_ts: INSTANT,
    rows_added: COUNT,
    files_added: COUNT,
    missing_day_count: COUNT,
    missing_days: TEXT,
  },
);

/** Delta tables. */
export const STORED_SYSTEM_TABLES = [
  REJECTED_RECORDS,
  REJECT_DECISIONS,
  PROCESSED_FILES,
  ERASURES,
  DQ_METRICS,
  DQ_RULE_FAILURES,
];

/** Views of the record store. */
export const RECORD_SYSTEM_TABLES = [PIPELINE_RUNS, PIPELINE_STEPS, WATERMARKS];
