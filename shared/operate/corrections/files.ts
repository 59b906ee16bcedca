import type { Engine } from '../../catalog/engine.js';
import type { Mode } from '../../catalog/settings/reading.js';
import { withdrawnArrivals } from '../../catalog/sources/arrival-marks.js';
import { holdsRows, queryLog, type LogEntry } from '../../ingest/intake/file-log.js';
import { fileKey } from '../../ingest/intake/known-content.js';
import { progressOf } from '../../steps/freshness.js';

/** What one file gave one source. A file that fed several has one of these for each, under the same id. */
export interface ArrivedFile {
  /** Its place in the order of arrival, which its rows carry as `_arrival`. */
  id: number;
  name: string;
  /** Below `raw/`, or below the folder that was given. */
  folder: string | null;
  source: string | null;
  rows: number;
  /** How many of those were erased. Null for as long as its original is kept. */
  erased: number | null;
  /** When it came. */
  time: string;
  /** `rolled back`: a restore took its rows out of bronze. */
  state: 'loaded' | 'withdrawn' | 'duplicate' | 'refused' | 'rolled back';
  mode: Mode;
  message: string | null;
}

/** The log's entries, each with its state. Bronze has the last word on that, since a restore leaves the log as it is. */
export async function loggedFiles(engine: Engine): Promise<{ entry: LogEntry; file: ArrivedFile }[]> {
  const entries = await queryLog<LogEntry>(engine, 'from file_log order by arrival, source');
  const states = new Map<string | null, (entry: LogEntry) => ArrivedFile['state']>();
  for (const source of new Set(entries.filter(holdsRows).map((entry) => entry.source))) {
    const bronze = await engine.lake.table(`bronze.${source}`).snapshot();
    const withdrawn = new Set(withdrawnArrivals(bronze));
    states.set(source, ({ arrival, checksum }) => {
      if (progressOf(bronze, fileKey(checksum ?? '')) === undefined) return 'rolled back';
      return withdrawn.has(arrival) ? 'withdrawn' : 'loaded';
    });
  }
  return entries.map((entry) => ({
    entry,
    file: {
      id: entry.arrival,
      name: entry.file_name,
      folder: entry.raw_folder,
      source: entry.source,
      rows: entry.record_count,
      erased: entry.erased_count,
      time: entry.processing_timestamp,
      state:
        (holdsRows(entry) && states.get(entry.source)?.(entry)) ||
        (entry.status === 'REFUSED' ? 'refused' : 'duplicate'),
      mode: entry.mode ?? 'merge',
      message: entry.message,
    },
  }));
}

/** Every arrival, oldest first. */
export async function listFiles(engine: Engine): Promise<ArrivedFile[]> {
  return (await loggedFiles(engine)).map(({ file }) => file);
}
