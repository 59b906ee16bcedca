import type { Engine } from '../../catalog/engine.js';
import type { Mode } from '../../catalog/settings/reading.js';
import { fileDate } from '../../reading/file-names.js';
import type { BronzeRows } from '../../reading/input/types.js';
import type { Recognition } from '../../reading/recognise.js';
import type { FileReport, FileStatus } from '../../steps/run-record.js';
import type { Run } from '../../steps/step.js';
import type { Arrival } from '../landing/arrival.js';
import type { LogEntry } from './file-log.js';
import { entryFingerprint } from './fingerprints.js';
import { modifiedAtOf } from './known-content.js';

/** One file to read for one source. */
export interface LoadJob {
  file: Arrival & { checksum: string };
  recognition: Recognition;
  /** Its entry, if bronze already has its rows from a reading under other settings. */
  earlier?: LogEntry;
}

/** Files of one source that were read together. */
export interface Load {
  source: string;
  jobs: LoadJob[];
  rows: BronzeRows;
}

/** What an intake has decided so far. */
export interface Decisions {
  /** They replace the log's entries for the same arrivals. */
  entries: LogEntry[];
  reports: FileReport[];
  warnings: string[];
  /** Files whose rows must leave a bronze table, because they now feed another. */
  dropped: LogEntry[];
  /** Files in `replace` mode, each with the arrivals that hold its bytes. */
  replacing: { file: Arrival; source: string; heldAs: number[] }[];
  /** Arrivals that repeat a refused file, and so get no entry of their own. */
  refusedBefore: number[];
}

export interface Verdict {
  source: string | null;
  status: FileStatus;
  message?: string;
  rows?: number;
  signature?: string;
  mode?: Mode;
}

export function reportOf({ name }: Arrival, { source, status, message, rows = 0 }: Verdict): FileReport {
  return { name, source, status, rows, message: message ?? null };
}

export function entryOf(engine: Engine, run: Run, file: Arrival, verdict: Verdict): LogEntry {
  const arrivedAt = file.arrivedAt ?? run.startedAt;
  const erased = file.erased?.[verdict.source ?? ''];
  return {
    file_name: file.name,
    source: verdict.source,
    file_size_bytes: file.size,
    checksum: file.checksum ?? null,
    record_count: verdict.rows ?? 0,
    status: verdict.status,
    message: verdict.message ?? null,
    processing_timestamp: arrivedAt,
    run_id: run.runId,
    arrival: file.arrival,
    file_date: fileDate(file.name, arrivedAt) ?? null,
    raw_folder: file.folder ?? null,
    forced_source: file.forcedSource ?? null,
    settings_fingerprint: entryFingerprint(engine, { ...verdict, file_name: file.name }),
    reading_signature: verdict.signature ?? null,
    mode: verdict.mode ?? null,
    forced_mode: file.mode ?? null,
    modified_at: modifiedAtOf(file),
    is_own: file.isOwn ?? null,
    copy_of: file.copyOf ?? null,
    erased_count: file.erased ? (erased?.rows ?? 0) : null,
    remnants: erased?.remnants.length ? JSON.stringify(erased.remnants) : null,
  };
}

/** An entry that stands, marked as checked under today's settings. */
export function confirmed(engine: Engine, entry: LogEntry): LogEntry {
  return { ...entry, settings_fingerprint: entryFingerprint(engine, entry) };
}

export function keptAsLoaded(name: string, reason: string): string {
  return `${name} keeps the rows of its first reading, because the present settings cannot read it: ${reason}`;
}
