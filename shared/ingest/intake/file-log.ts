import { groupBy } from '../../base/batches.js';
import type { Engine } from '../../catalog/engine.js';
import { PROCESSED_FILES } from '../../catalog/models/system-tables.js';
import type { Mode } from '../../catalog/settings/reading.js';
import { scanSql } from '../../lake/delta/scan.js';
import { rowsSql } from '../../lake/sql/text.js';
import type { Remnant } from '../../reading/remnants.js';
import { latestFileSet } from '../../steps/relations.js';
import type { FileStatus } from '../../steps/run-record.js';
import type { Arrival } from '../landing/arrival.js';

/** A row of `ops.processed_files_log`. */
export interface LogEntry {
  file_name: string;
  source: string | null;
  file_size_bytes: number;
  checksum: string | null;
  record_count: number;
  status: FileStatus | 'WITHDRAWN';
  message: string | null;
  processing_timestamp: string;
  run_id: string;
  arrival: number;
  file_date: string | null;
  raw_folder: string | null;
  forced_source: string | null;
  settings_fingerprint: string;
  reading_signature: string | null;
  /** What the file meant, null for `merge`; and what a flag said that it means. */
  mode: Mode | null;
  forced_mode: Mode | null;
  modified_at: string | null;
  is_own: boolean | null;
  copy_of: number | null;
  /** How many of its rows were erased. Null for as long as its original is kept. */
  erased_count: number | null;
  /** `Remnant[]` as JSON: what stands in for that original. */
  remnants: string | null;
}

export const remnantsOf = ({ remnants }: LogEntry): Remnant[] => JSON.parse(remnants ?? '[]') as Remnant[];

export const holdsRows = ({ status }: LogEntry): boolean => status === 'LOADED' || status === 'WITHDRAWN';

/** The entries for corrected copies of these files' rejected rows, and for copies of those. */
export function copiesOf(originals: readonly LogEntry[], among: readonly LogEntry[]): LogEntry[] {
  const copies = among.filter(({ copy_of, source }) =>
    originals.some((each) => each.arrival === copy_of && each.source === source),
  );
  return copies.length > 0 ? [...copies, ...copiesOf(copies, among)] : [];
}

export function isNamesake(entry: LogEntry, { name, folder }: Arrival): boolean {
  return entry.file_name === name && entry.raw_folder === (folder ?? null);
}

/** It ends the refusal of a snapshot that would delete too much, by which such a one is found again. */
export const FORCE_HINT = 'If it is right, "freightlake run --force" takes it.';

/** The log's progress: how many intakes it holds, the last arrival number, and the settings that it is current with. */
export interface LogProgress {
  batch: number;
  lastArrival: number;
  settings: number;
  [mark: string]: number;
}

export async function logProgress({ lake }: Engine): Promise<LogProgress> {
  const {
    batch = 0,
    lastArrival = 0,
    settings = 0,
  } = (await lake.table(PROCESSED_FILES.name).snapshot())?.progress ?? {};
  return { batch, lastArrival, settings };
}

/** Runs a query over the relation `file_log`. */
export function queryLog<T>(engine: Engine, sql: string): Promise<T[]> {
  return engine.lake.database.withSession(async (session) => {
    await session.defineView('file_log', await scanSql(session, await latestFileSet(engine, PROCESSED_FILES.name)));
    return session.rows<T>(sql);
  });
}

/** The entries for files of these names, oldest first. */
export function entriesByName(engine: Engine, files: readonly Arrival[]): Promise<LogEntry[]> {
  const wanted = rowsSql([{ name: 'name', type: 'VARCHAR' }], files);
  return queryLog(engine, `from file_log where file_name in (${wanted}) order by arrival`);
}

/** Earlier entries for the same bytes, oldest first. */
export async function entriesByChecksum(
  engine: Engine,
  files: readonly { checksum?: string }[],
): Promise<Map<string | null, LogEntry[]>> {
  const wanted = rowsSql([{ name: 'checksum', type: 'VARCHAR' }], files);
  const entries = await queryLog<LogEntry>(
    engine,
    `from file_log semi join (${wanted}) using (checksum) order by arrival`,
  );
  return groupBy(entries, (entry) => entry.checksum);
}
