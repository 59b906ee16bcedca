import { posix } from 'node:path';
import { groupBy } from '../../base/batches.js';
import type { Engine } from '../../catalog/engine.js';
import { literal } from '../../lake/sql/text.js';
import { fileDate } from '../../reading/file-names.js';
import type { Run } from '../../steps/step.js';
import type { Arrival, Identified } from '../landing/arrival.js';
import { FORCE_HINT, holdsRows, queryLog, remnantsOf, type LogEntry } from './file-log.js';
import { entryFingerprint } from './fingerprints.js';

/* Kept files that an intake takes up again, under their old arrival numbers. */

/** A refused file that has since been replaced is left alone. */
const IS_CURRENT = `(status <> 'REFUSED' or arrival = max(arrival) over (partition by file_name, raw_folder))`;

function erasedOf(entries: readonly LogEntry[]): Arrival['erased'] {
  if (entries.every((entry) => entry.erased_count === null)) return undefined;
  const bySource = entries.filter(holdsRows).map((entry) => {
    const rows = entry.erased_count ?? 0;
    return [entry.source ?? '', { rows, isSpent: rows === entry.record_count, remnants: remnantsOf(entry) }] as const;
  });
  return Object.fromEntries(bySource);
}

/** With its original deleted, only a file that still has rows can be read again. */
const isReadable = ({ erased }: Arrival): boolean => !erased || Object.values(erased).some(({ isSpent }) => !isSpent);

/** It needs all the entries of each arrival. */
export function revisitsOf(entries: readonly LogEntry[]): Arrival[] {
  const byArrival = groupBy(entries, (entry) => entry.arrival);
  return [...new Map(entries.map((entry) => [entry.arrival, entry])).values()].map((entry) => ({
    arrival: entry.arrival,
    name: entry.file_name,
    size: entry.file_size_bytes,
    checksum: entry.checksum ?? undefined,
    folder: entry.raw_folder ?? undefined,
    forcedSource: entry.forced_source ?? undefined,
    mode: entry.forced_mode ?? undefined,
    modifiedAt: entry.modified_at ? Date.parse(entry.modified_at) : undefined,
    isOwn: entry.is_own ?? undefined,
    copyOf: entry.copy_of ?? undefined,
    isRevisit: true,
    erased: erasedOf(byArrival.get(entry.arrival) ?? []),
    arrivedAt: entry.status === 'LOADED' ? entry.processing_timestamp : undefined,
  }));
}

/** Kept files that today's settings might read differently. Withdrawn content stays as it is. */
export async function filesToRevisit(engine: Engine): Promise<Arrival[]> {
  const entries = await queryLog<LogEntry>(
    engine,
    `from file_log
     qualify ${IS_CURRENT} and (status = 'LOADED' or not bool_or(status = 'WITHDRAWN') over (partition by checksum))
     order by arrival`,
  );
  // Without its source a file would be refused, or taken for another's, and its table must stay as it is.
  const isOutOfUse = ({ status, source }: LogEntry): boolean =>
    status !== 'REFUSED' && !engine.catalog.sources.some(({ name }) => name === source);
  const resting = new Set(entries.filter(isOutOfUse).map((entry) => entry.arrival));
  const stale = entries.filter(
    (entry) => !resting.has(entry.arrival) && entry.settings_fingerprint !== entryFingerprint(engine, entry),
  );
  const arrivals = new Set(stale.map((entry) => entry.arrival));
  const files = revisitsOf(entries.filter((entry) => arrivals.has(entry.arrival))).filter(isReadable);
  // A file past the size limit was never kept, so it can only be read from raw/, if it still lies there unchanged.
  for (const file of files.filter(({ checksum }) => !checksum)) {
    const raw = await engine.lake.storage.stat(posix.join('raw', file.folder ?? '', file.name));
    if (raw?.size === file.size && file.size <= engine.settings.limits.maxFileBytes) file.raw = raw;
  }
  return files.filter(({ checksum, raw }) => checksum ?? raw);
}

/** The snapshots that were refused for deleting too much. */
export async function filesToForce(engine: Engine): Promise<Arrival[]> {
  const entries = await queryLog<LogEntry>(
    engine,
    `from file_log qualify ${IS_CURRENT} and status = 'REFUSED' and ends_with(message, ${literal(FORCE_HINT)}) order by arrival`,
  );
  return revisitsOf(entries)
    .filter(isReadable)
    .map((file) => ({ ...file, force: true }));
}

/** Snapshots that were skipped as repeats, and that a late one among these files has come to lie before. */
export async function snapshotsToRevisit(engine: Engine, run: Run, files: readonly Identified[]): Promise<Arrival[]> {
  const conditions = files.flatMap((file) => {
    const date = fileDate(file.name, run.startedAt);
    const feeds = file.status === 'recognised' && date && !file.isRevisit ? file.recognitions : [];
    return feeds
      .filter(({ mode }) => mode === 'snapshot')
      .map(
        ({ source }) =>
          `(source = ${literal(source)} and file_date > ${literal(date)} and checksum <> ${literal(file.checksum)})`,
      );
  });
  if (conditions.length === 0) return [];
  const entries = await queryLog<LogEntry>(
    engine,
    `from file_log where status = 'DUPLICATE' and erased_count is null and mode = 'snapshot' and list_bool_or([${conditions.join(', ')}]) order by file_date`,
  );
  return revisitsOf(entries).filter(({ arrival }) => !files.some((file) => file.arrival === arrival));
}
