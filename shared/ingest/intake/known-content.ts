import { formatInstant } from '../../base/words.js';
import type { Engine } from '../../catalog/engine.js';
import { withdrawnArrivals } from '../../catalog/sources/arrival-marks.js';
import type { Snapshot } from '../../lake/delta/types.js';
import { literal } from '../../lake/sql/text.js';
import { fileDate } from '../../reading/file-names.js';
import type { Recognition } from '../../reading/recognise.js';
import { progressOf } from '../../steps/freshness.js';
import type { Arrival, Identified } from '../landing/arrival.js';
import { entriesByChecksum, holdsRows, queryLog, type LogEntry } from './file-log.js';

/** A bronze table's progress holds this key for each file in it, with the file's arrival number. */
export const fileKey = (checksum: string): string => `file:${checksum}`;

/** A file that a source has, or is about to get. */
type Held = Pick<LogEntry, 'source' | 'checksum' | 'arrival' | 'file_name' | 'file_date' | 'mode' | 'modified_at'> &
  Partial<Pick<LogEntry, 'processing_timestamp'>>;

export interface Repeat {
  /** The arrivals that hold these bytes. None, if they were withdrawn. */
  heldAs: number[];
  message: string;
}

/** Tells whether a file brings its source anything new. */
export class KnownContent {
  private readonly queued: Held[] = [];

  private constructor(
    private readonly now: string,
    private readonly history: Map<string | null, LogEntry[]>,
    private readonly bronze: Map<string, Snapshot | undefined>,
    /** Those in the lake, and those of this intake. */
    private readonly snapshots: Held[],
  ) {}

  static async of(engine: Engine, now: string, files: readonly Identified[]): Promise<KnownContent> {
    const feeds = files.flatMap((file) =>
      file.status === 'recognised' ? file.recognitions.map((each) => heldAs(file, each, now)) : [],
    );
    const bronze = new Map<string, Snapshot | undefined>();
    for (const source of new Set(feeds.map((feed) => feed.source ?? '')))
      bronze.set(source, await engine.lake.table(`bronze.${source}`).snapshot());
    const snapshots = feeds.filter(({ mode }) => mode === 'snapshot');
    const sources = [...new Set(snapshots.map(({ source }) => literal(source)))].join(', ');
    if (sources)
      snapshots.push(
        ...(await queryLog<LogEntry>(
          engine,
          `from file_log where mode = 'snapshot' and status = 'LOADED' and source in (${sources})`,
        )),
      );
    return new KnownContent(now, await entriesByChecksum(engine, files), bronze, snapshots);
  }

  /** The log's entries for the same bytes, oldest first. */
  entriesFor({ checksum }: Arrival): LogEntry[] {
    return (checksum && this.history.get(checksum)) || [];
  }

  /** False once a restore has taken its rows out. */
  isInBronze(source: string, { checksum = '' }: Arrival): boolean {
    return progressOf(this.bronze.get(source), fileKey(checksum)) !== undefined;
  }

  queue(file: Arrival, recognition: Recognition): void {
    this.queued.push(heldAs(file, recognition, this.now));
  }

  /** Undefined if the file is to be read. */
  repeatOf(file: Arrival, recognition: Recognition): Repeat | undefined {
    const { source } = recognition;
    const own = heldAs(file, recognition, this.now);
    const isTwin = (other: Held): boolean => other.source === source && other.checksum === file.checksum;
    const logged = this.isInBronze(source, file) ? this.entriesFor(file).filter(holdsRows).filter(isTwin) : [];
    const withdrawn = logged.length > 0 ? withdrawnArrivals(this.bronze.get(source)) : [];
    const twins: Held[] = [
      ...logged.filter(({ arrival }) => !withdrawn.includes(arrival)),
      ...this.queued.filter(isTwin),
    ];
    const [first, last] = [twins[0], logged.at(-1)];
    if (file.again) return undefined;
    if (!first) {
      const cure = `"freightlake withdraw ${last?.arrival} --undo" puts it back, and "run --again" takes it as a new arrival.`;
      return last && { heldAs: [], message: `The same content came as ${last.file_name}, and was withdrawn. ${cure}` };
    }
    if (own.mode === 'snapshot' && this.isNewSnapshot(own, twins)) return undefined;
    const message = first.processing_timestamp
      ? `The same content first came on ${formatInstant(first.processing_timestamp)}, as ${first.file_name}.`
      : `The same content came as ${first.file_name}.`;
    return { heldAs: twins.map(({ arrival }) => arrival), message };
  }

  /** A table can change and change back, so a snapshot's bytes alone do not make it a repeat. */
  private isNewSnapshot(own: Held, twins: readonly Held[]): boolean {
    const alike = twins.filter(({ mode }) => mode === 'snapshot');
    if (alike.length === 0) return true;
    const lastArrival = Math.max(...alike.map(({ arrival }) => arrival));
    const [date, lastDate] = [
      own.file_date ?? '',
      alike
        .map((twin) => twin.file_date ?? '')
        .sort()
        .at(-1) ?? '',
    ];
    const time = (instant: string | null | undefined): number => Date.parse(instant ?? '');
    const isRewritten = alike.every(
      (twin) => time(own.modified_at) > time(twin.modified_at ?? twin.processing_timestamp),
    );
    const others = this.snapshots.filter(({ source, checksum }) => source === own.source && checksum !== own.checksum);
    const cameBetween = others.some(({ arrival }) => lastArrival < arrival && arrival < own.arrival);
    const isDatedBetween = others.some(({ file_date }) => file_date && lastDate <= file_date && file_date <= date);
    return date > lastDate ? cameBetween || isDatedBetween : isRewritten && cameBetween;
  }
}

export function modifiedAtOf({ modifiedAt }: Arrival): string | null {
  return modifiedAt === undefined ? null : new Date(modifiedAt).toISOString();
}

function heldAs(file: Arrival, { source, mode }: Recognition, now: string): Held {
  return {
    source,
    checksum: file.checksum ?? null,
    arrival: file.arrival,
    file_name: file.name,
    file_date: fileDate(file.name, file.arrivedAt ?? now) ?? null,
    mode: mode ?? null,
    modified_at: modifiedAtOf(file),
  };
}
