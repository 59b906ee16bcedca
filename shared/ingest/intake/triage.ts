import { formatInstant } from '../../base/words.js';
import type { Engine } from '../../catalog/engine.js';
import { dateInFileName, fileDate } from '../../reading/file-names.js';
import type { Recognition } from '../../reading/recognise.js';
import type { Run } from '../../steps/step.js';
import type { Arrival, Identified } from '../landing/arrival.js';
import { confirmed, entryOf, keptAsLoaded, reportOf, type Decisions, type LoadJob, type Verdict } from './decisions.js';
import type { LogEntry } from './file-log.js';
import { entryFingerprint } from './fingerprints.js';
import { KnownContent } from './known-content.js';

type Kept = LoadJob['file'];

/** Why a source cannot take a file in this mode, if it cannot. */
export function unfitMode({ catalog }: Engine, { source, mode }: Recognition): string | undefined {
  if (catalog.source(source).key || (mode !== 'update' && mode !== 'snapshot')) return undefined;
  return `The mode ${mode} needs a key, and ${source} has none. --replace withdraws the earlier files of this name.`;
}

class Triage {
  readonly decisions: Decisions = {
    entries: [],
    reports: [],
    warnings: [],
    dropped: [],
    replacing: [],
    refusedBefore: [],
  };
  readonly jobs: LoadJob[] = [];

  constructor(
    private readonly engine: Engine,
    private readonly run: Run,
    private readonly known: KnownContent,
  ) {}

  sort(file: Identified): void {
    const refusal = this.earlierRefusal(file);
    if (refusal) return this.skipRefused(file, refusal);
    if (file.status === 'refused') return this.refuse(file, file.reason);
    if (file.status !== 'recognised' || !file.checksum) {
      const cause = file.status === 'empty' ? 'It is empty.' : 'It is still being written.';
      return this.report(file, {
        source: null,
        status: 'EMPTY',
        message: `${cause} Its full content will be taken when it comes.`,
      });
    }
    const { recognitions, checksum, ...arrival } = file;
    const [unfit] = recognitions.flatMap((recognition) => unfitMode(this.engine, recognition) ?? []);
    if (unfit) return this.refuse(file, unfit);

    const withdrawn = this.ownEntries(file, 'WITHDRAWN');
    this.decisions.entries.push(...withdrawn);
    for (const recognition of recognitions.filter(({ source }) => !withdrawn.some((entry) => entry.source === source)))
      this.feed({ ...arrival, checksum }, recognition);
    const feeds = (entry: LogEntry): boolean => recognitions.some(({ source }) => source === entry.source);
    const unfed = this.ownEntries(file).filter((entry) => !feeds(entry) && entry.status !== 'WITHDRAWN');
    // A file without an original stays with the sources that it has.
    if (file.erased) this.decisions.entries.push(...unfed.map((entry) => confirmed(this.engine, entry)));
    else this.decisions.dropped.push(...unfed.filter((entry) => entry.status === 'LOADED'));
  }

  /** What the log says of a file that is read again. */
  private ownEntries(file: Arrival, status?: LogEntry['status']): LogEntry[] {
    return this.known
      .entriesFor(file)
      .filter((entry) => file.isRevisit && entry.arrival === file.arrival && (status ?? entry.status) === entry.status);
  }

  private report(file: Arrival, verdict: Verdict): void {
    // A file that came long ago, and fares as it did then, is no news.
    if (this.ownEntries(file, verdict.status).length === 0) this.decisions.reports.push(reportOf(file, verdict));
  }

  private log(file: Arrival, verdict: Verdict): void {
    this.decisions.entries.push(entryOf(this.engine, this.run, file, verdict));
  }

  /** The same bytes under the same name, flags and settings would only be refused again. */
  private earlierRefusal(file: Arrival): LogEntry | undefined {
    if (file.isRevisit || file.again || file.force) return undefined;
    const alike = this.known
      .entriesFor(file)
      .filter(
        (entry) =>
          entry.file_name === file.name &&
          entry.raw_folder === (file.folder ?? null) &&
          entry.forced_source === (file.forcedSource ?? null) &&
          entry.forced_mode === (file.mode ?? null),
      );
    const fingerprint = entryFingerprint(this.engine, { file_name: file.name, status: 'REFUSED', source: null });
    return alike.every((entry) => entry.status === 'REFUSED')
      ? alike.find((entry) => entry.settings_fingerprint === fingerprint)
      : undefined;
  }

  private skipRefused(file: Arrival, { source, message, processing_timestamp }: LogEntry): void {
    const when = formatInstant(processing_timestamp);
    this.decisions.refusedBefore.push(file.arrival);
    this.report(file, { source, status: 'DUPLICATE', message: `The same file was refused on ${when}.` });
    this.decisions.warnings.push(`${file.name} has not changed since it was refused on ${when}: ${message}`);
  }

  private refuse(file: Arrival, reason: string): void {
    if (this.ownEntries(file, 'LOADED').length > 0) {
      this.decisions.entries.push(...this.ownEntries(file).map((entry) => confirmed(this.engine, entry)));
      this.decisions.warnings.push(keptAsLoaded(file.name, reason));
      return;
    }
    const verdict: Verdict = { source: file.forcedSource ?? null, status: 'REFUSED', message: reason };
    this.log(file, verdict);
    this.report(file, verdict);
  }

  private feed(file: Kept, recognition: Recognition): void {
    const { source, mode } = recognition;
    const own = this.ownEntries(file).find((entry) => entry.source === source);
    const earlier = own?.status === 'LOADED' ? own : undefined;
    if (earlier && !this.known.isInBronze(source, file)) {
      // A restore took its rows out, and a change of settings must not bring them back.
      this.decisions.entries.push(confirmed(this.engine, earlier));
      return;
    }
    const repeat = earlier ? undefined : this.known.repeatOf(file, recognition);
    const hasReplaced = own?.mode === 'replace' && own.status !== 'REFUSED';
    if (mode === 'replace' && !hasReplaced)
      this.decisions.replacing.push({ file, source, heldAs: repeat?.heldAs ?? [file.arrival] });
    if (!repeat) return this.queue({ file, recognition, earlier });

    const verdict: Verdict = { source, status: 'DUPLICATE', message: repeat.message, mode };
    const isLogged = this.known
      .entriesFor(file)
      .some((entry) => entry.source === source && entry.file_name === file.name);
    if (file.isRevisit || !isLogged) this.log(file, verdict);
    this.report(file, verdict);
  }

  private queue(job: LoadJob): void {
    const { file, recognition, earlier } = job;
    const { warnings } = this.decisions;
    this.jobs.push(job);
    this.known.queue(file, recognition);
    for (const sheet of recognition.skippedSheets ?? [])
      warnings.push(`${file.name}: the sheet "${sheet}" fits no source, and was left out.`);
    const date = dateInFileName(file.name);
    if (!earlier && date !== fileDate(file.name, file.arrivedAt ?? this.run.startedAt))
      warnings.push(
        `${file.name}: the date in its name, ${date}, lies in the future. It is taken for a typo, and the file as undated.`,
      );
  }
}

/** Sorts identified files into those to read, and those whose fate is clear without reading. */
export async function triage(
  engine: Engine,
  run: Run,
  files: readonly Identified[],
): Promise<Decisions & { jobs: LoadJob[] }> {
  const sorter = new Triage(engine, run, await KnownContent.of(engine, run.startedAt, files));
  for (const file of files) sorter.sort(file);
  return { ...sorter.decisions, jobs: sorter.jobs };
}
