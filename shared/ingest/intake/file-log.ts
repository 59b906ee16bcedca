import { posix } from 'node:path';
import { groupBy } from '../../base/batches.js';
import type { Engine } from '../../catalog/engine.js';
import { PROCESSED_FILES } from '../../catalog/models/system-tables.js';
import { readTable } from '../../lake/delta/scan.js';
import { rowsSql } from '../../lake/sql/text.js';
import type { FileStatus } from '../../steps/run-record.js';
import type { Arrival } from '../landing/arrival.js';
import { entryFingerprint } from './fingerprints.js';

/** A row of `ops.processed_files_log`. */
export interface LogEntry {
  file_name: string;
  source: string | null;
  file_size_bytes: number;
  checksum: string | null;
  record_count: number;
  status: FileStatus;
  message: string | null;
  processing_timestamp: string;
  run_id: string;
  arrival: number;
  file_date: string | null;
  raw_folder: string | null;
  forced_source: string | null;
  settings_fingerprint: string;
  reading_signature: string | null;
}

/** The log's progress: how many intakes it holds, the last arrival number, and the settings that it is current with. */
export interface LogProgress {
  batch: number;
  lastArrival: number;
  settings: number;
}

export async function logProgress({ lake }: Engine): Promise<LogProgress> {
  return { batch: 0, lastArrival: 0, settings: 0, ...(await lake.table(PROCESSED_FILES.name).snapshot())?.progress };
}

/** Runs a query over the relation `file_log`. */
export function queryLog<T>({ lake }: Engine, sql: string): Promise<T[]> {
  return lake.database.withSession(async (session) => {
    await session.defineView(
      'file_log',
      await readTable(session, lake.table(PROCESSED_FILES.name), PROCESSED_FILES.columns),
    );
    return session.rows<T>(sql);
  });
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

/** Kept files that today's settings might read differently. A refused one that has since been replaced is left alone. */
export async function filesToRevisit(engine: Engine): Promise<Arrival[]> {
  const entries = await queryLog<LogEntry>(
    engine,
    `from file_log
     qualify status <> 'REFUSED' or arrival = max(arrival) over (partition by file_name, raw_folder)
     order by arrival`,
  );
  // Without its source a file would be refused, or taken for another's, and its table must stay as it is.
  const isOutOfUse = ({ status, source }: LogEntry): boolean =>
    status !== 'REFUSED' && !engine.catalog.sources.some(({ name }) => name === source);
  const resting = new Set(entries.filter(isOutOfUse).map((entry) => entry.arrival));
  const stale = entries.filter(
    (entry) => !resting.has(entry.arrival) && entry.settings_fingerprint !== entryFingerprint(engine, entry),
  );
  const files: Arrival[] = [...new Map(stale.map((entry) => [entry.arrival, entry])).values()].map((entry) => ({
    arrival: entry.arrival,
    name: entry.file_name,
    size: entry.file_size_bytes,
    checksum: entry.checksum ?? undefined,
    folder: entry.raw_folder ?? undefined,
    forcedSource: entry.forced_source ?? undefined,
    isRevisit: true,
    arrivedAt: entry.status === 'LOADED' ? entry.processing_timestamp : undefined,
  }));
  // A file past the size limit was never kept, so it can only be read from raw/, if it still lies there unchanged.
  for (const file of files.filter(({ checksum }) => !checksum)) {
    const raw = await engine.lake.storage.stat(posix.join('raw', file.folder ?? '', file.name));
    if (raw?.size === file.size && file.size <= engine.settings.limits.maxFileBytes) file.raw = raw;
  }
  return files.filter(({ checksum, raw }) => checksum ?? raw);
}
