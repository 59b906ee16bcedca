import { formatInstant } from '../../base/words.js';
import type { Engine } from '../../catalog/engine.js';
import { dateInFileName, fileDate } from '../../reading/file-names.js';
import type { Recognition } from '../../reading/recognise.js';
import { progressOf } from '../../steps/freshness.js';
import type { FileReport, FileStatus } from '../../steps/run-record.js';
import type { Run } from '../../steps/step.js';
import type { Arrival, Identified } from '../landing/arrival.js';
import { entriesByChecksum, type LogEntry } from './file-log.js';
import { entryFingerprint } from './fingerprints.js';

/** A bronze table's progress holds this key for each file in it, with the file's arrival number. */
export const fileKey = (checksum: string): string => `file:${checksum}`;

/** One file to read for one source. */
export interface LoadJob {
  file: Arrival & { checksum: string };
  recognition: Recognition;
  /** Its entry, if bronze already has its rows from a reading under other settings. */
  earlier?: LogEntry;
}

/** What an intake has decided so far. */
export interface Decisions {
  /** They replace the log's entries for the same arrivals. */
  entries: LogEntry[];
  reports: FileReport[];
  warnings: string[];
  /** Files whose rows must leave a bronze table. */
  withdrawn: LogEntry[];
  /** Arrivals that repeat a refused file, and so get no entry of their own. */
  refusedBefore: number[];
}

export interface Verdict {
  source: string | null;
  status: FileStatus;
  message?: string;
  rows?: number;
  signature?: string;
}

export function reportOf({ name }: Arrival, { source, status, message, rows = 0 }: Verdict): FileReport {
  return { name, source, status, rows, message: message ?? null };
}

export function entryOf(engine: Engine, run: Run, file: Arrival, verdict: Verdict): LogEntry {
  const arrivedAt = file.arrivedAt ?? run.startedAt;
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
  };
}

/** An entry that stands, marked as checked under today's settings. */
export function confirmed(engine: Engine, entry: LogEntry): LogEntry {
  return { ...entry, settings_fingerprint: entryFingerprint(engine, entry) };
}

export function keptAsLoaded(name: string, reason: string): string {
  return `${name} keeps the rows of its first reading, because the present settings cannot read it: ${reason}`;
}

function mistypedDate({ name, arrivedAt }: Arrival, run: Run): string[] {
  const date = dateInFileName(name);
  if (date === fileDate(name, arrivedAt ?? run.startedAt)) return [];
  return [
    `${name}: the date in its name, ${date}, lies in the future. It is taken for a typo, and the file as undated.`,
  ];
}

const when = (entry: LogEntry): string => formatInstant(entry.processing_timestamp);

/** Sorts identified files into those to read, and those whose fate is clear without reading. */
export async function triage(
  engine: Engine,
  run: Run,
  files: readonly Identified[],
): Promise<Decisions & { jobs: LoadJob[] }> {
  const history = await entriesByChecksum(engine, files);
  const sorted = { entries: [], reports: [], warnings: [], withdrawn: [], refusedBefore: [], jobs: [] } as Decisions & {
    jobs: LoadJob[];
  };
  const sources = new Set(
    files.flatMap((file) => (file.status === 'recognised' ? file.recognitions.map((each) => each.source) : [])),
  );
  const bronze = new Map(
    await Promise.all(
      [...sources].map(async (name) => [name, await engine.lake.table(`bronze.${name}`).snapshot()] as const),
    ),
  );
  const queued = new Map<string, string>();

  for (const file of files) {
    const sameBytes = (file.checksum && history.get(file.checksum)) || [];
    const own = sameBytes.filter((entry) => file.isRevisit && entry.arrival === file.arrival);
    const loaded = own.filter((entry) => entry.status === 'LOADED');
    const decide = (verdict: Verdict, isLogged: boolean): void => {
      if (isLogged) sorted.entries.push(entryOf(engine, run, file, verdict));
      // A file that came long ago, and fares as it did then, is no news.
      if (!own.some((entry) => entry.status === verdict.status)) sorted.reports.push(reportOf(file, verdict));
    };
    const refusal = !file.isRevisit && !file.again && earlierRefusal(engine, file, sameBytes);

    if (refusal) {
      sorted.refusedBefore.push(file.arrival);
      decide(
        { source: refusal.source, status: 'DUPLICATE', message: `The same file was refused on ${when(refusal)}.` },
        false,
      );
      sorted.warnings.push(`${file.name} has not changed since it was refused on ${when(refusal)}: ${refusal.message}`);
    } else if (file.status === 'refused' && loaded.length > 0) {
      sorted.entries.push(...own.map((entry) => confirmed(engine, entry)));
      sorted.warnings.push(keptAsLoaded(file.name, file.reason));
    } else if (file.status === 'refused') {
      decide({ source: file.forcedSource ?? null, status: 'REFUSED', message: file.reason }, true);
    } else if (file.status !== 'recognised' || !file.checksum) {
      const message = file.status === 'empty' ? 'It is empty.' : 'It is still being written.';
      decide(
        { source: null, status: 'EMPTY', message: `${message} Its full content will be taken when it comes.` },
        false,
      );
    } else {
      const { recognitions, checksum, ...arrival } = file;
      for (const recognition of recognitions) {
        const { source } = recognition;
        const earlier = loaded.find((entry) => entry.source === source);
        const heldAs = progressOf(bronze.get(source), fileKey(checksum));
        const twin = queued.get(`${source}/${checksum}`);
        if (earlier && heldAs === undefined) {
          // A restore took its rows out, and a change of settings must not bring them back.
          sorted.entries.push(confirmed(engine, earlier));
        } else if (earlier || file.again || (heldAs === undefined && twin === undefined)) {
          sorted.jobs.push({ file: { ...arrival, checksum }, recognition, earlier });
          for (const sheet of recognition.skippedSheets ?? []) {
            sorted.warnings.push(`${file.name}: the sheet "${sheet}" fits no source, and was left out.`);
          }
          if (!earlier) sorted.warnings.push(...mistypedDate(file, run));
          queued.set(`${source}/${checksum}`, file.name);
        } else {
          const known = sameBytes.filter((entry) => entry.source === source);
          const first = known.find((entry) => entry.status === 'LOADED');
          const message = first
            ? `The same content first came on ${when(first)}, as ${first.file_name}.`
            : `The same content came as ${twin ?? 'an earlier file'}.`;
          decide(
            { source, status: 'DUPLICATE', message },
            file.isRevisit || !known.some((entry) => entry.file_name === file.name),
          );
        }
      }
      sorted.withdrawn.push(...loaded.filter((entry) => !recognitions.some(({ source }) => source === entry.source)));
    }
  }
  return sorted;
}

/** The same bytes under the same name and settings would only be refused again. */
function earlierRefusal(engine: Engine, file: Arrival, sameBytes: readonly LogEntry[]): LogEntry | undefined {
  const alike = sameBytes.filter(
    (entry) =>
      entry.file_name === file.name &&
      entry.raw_folder === (file.folder ?? null) &&
      entry.forced_source === (file.forcedSource ?? null),
  );
  const fingerprint = entryFingerprint(engine, { file_name: file.name, status: 'REFUSED', source: null });
  return alike.every((entry) => entry.status === 'REFUSED')
    ? alike.find((entry) => entry.settings_fingerprint === fingerprint)
    : undefined;
}
