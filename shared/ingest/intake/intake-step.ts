import { evenBatchesOf, groupBy, sum } from '../../base/batches.js';
import { settingAt } from '../../catalog/settings/settings.js';
import { tableRoot } from '../../lake/lake.js';
import type { BronzeRows } from '../../reading/input/types.js';
import { readIntoBronze } from '../../reading/read-into-bronze.js';
import type { FileReport } from '../../steps/run-record.js';
import { UNCHANGED, type Round, type Step, type StepContext, type StepResult } from '../../steps/step.js';
import { gatherEvents } from '../events/gather.js';
import type { Arrival, Identified } from '../landing/arrival.js';
import { readTickets } from '../landing/landing.js';
import { originalPath } from '../landing/originals.js';
import { settleLoads } from './bronze-changes.js';
import type { Decisions, Load, LoadJob } from './decisions.js';
import { carryOutErasures } from './erasing.js';
import { logProgress, type LogProgress } from './file-log.js';
import { readingFingerprint } from './fingerprints.js';
import { identify, inputOf, settingsFor } from './identify.js';
import { withIdleMappings } from './idle-mappings.js';
import { cleanUp, commitIntent, finishIntents, type Cleanup, type Intent } from './intent.js';
import { replaceNamesakes } from './replacement.js';
import { filesToForce, filesToRevisit, snapshotsToRevisit } from './revisits.js';
import { Screening } from './screening.js';
import { markCopiesStale, renewCopies } from './stale-copies.js';
import { triage } from './triage.js';
import { numberMembers } from './unpack.js';
import { rawArrival, surveyRaw, type SeenFiles } from './waiting.js';
import { blankChange, markWithdrawn } from './withdrawal.js';

const MAX_FILES_PER_UNIT = 500;
/** Turns the rows that a unit should handle into bytes, before any row has been read. */
const TYPICAL_ROW_BYTES = 100;
const MAX_REPORTED = 200;

interface Survey {
  progress: LogProgress;
  tickets: string[];
  seen: SeenFiles;
}

/** First every file is hashed and recognised, so that repeats are known; then the new ones are read. */
type State =
  | (Survey & { phase: 'identify'; arrivedBefore: number })
  | (Survey & { phase: 'load'; files: Identified[]; decisions: Decisions; groups: LoadJob[][] });

type Unit = { identify: Arrival[] } | { load: LoadJob[] };
type Output = Identified[] | BronzeRows;

/** Takes landed files and raw/ into bronze. */
export class IntakeStep implements Step<State, Unit, Output> {
  constructor(private readonly context: StepContext) {}

  private batches<T>(items: readonly T[], sizeOf: (item: T) => number): T[][] {
    const maxBytes = this.context.engine.settings.engine.unitRows * TYPICAL_ROW_BYTES;
    return evenBatchesOf(items, (item) => Math.max(sizeOf(item) / maxBytes, 1 / MAX_FILES_PER_UNIT));
  }

  async start(): Promise<Round<State, Unit>> {
    const { engine, run } = this.context;
    const { storage } = engine.lake;
    const ownIntent = (await finishIntents(engine)).find((intent) => intent.runId === run.runId);
    if (ownIntent) return this.end(ownIntent.result);
    await gatherEvents(engine);
    await carryOutErasures(engine, run);

    const [logged, tickets, { unseen, seen }] = await Promise.all([
      logProgress(engine),
      readTickets(storage),
      surveyRaw(storage),
    ]);
    const settings = readingFingerprint(engine);
    const stale = logged.batch > 0 && logged.settings !== settings ? await filesToRevisit(engine) : [];
    const forced = run.force ? await filesToForce(engine) : [];
    const revisits = [...new Map([...stale, ...forced].map((file) => [file.arrival, file])).values()];
    const fresh = [...unseen.map(rawArrival), ...tickets.flatMap((ticket) => ticket.files)];
    const files = [
      ...revisits,
      ...fresh.map((file, i) => ({ force: run.force, ...file, arrival: logged.lastArrival + i + 1 })),
    ];
    if (files.length === 0) return this.end(UNCHANGED);

    const progress = { batch: logged.batch + 1, lastArrival: logged.lastArrival + fresh.length, settings };
    if (stale.length > 0) Object.assign(progress, await markCopiesStale(engine));
    return {
      state: {
        phase: 'identify',
        arrivedBefore: logged.lastArrival,
        progress,
        seen,
        tickets: tickets.map((ticket) => ticket.path),
      },
      units: this.batches(files, (file) => file.size).map((batch) => ({ identify: batch })),
    };
  }

  private async end(result: StepResult): Promise<Round<State, Unit>> {
    const warnings = await renewCopies(this.context.engine, this.context.run);
    return { result: { ...result, warnings: [...result.warnings, ...warnings] } };
  }

  async work(unit: Unit): Promise<Output> {
    try {
      return 'identify' in unit ? await this.identifyAll(unit.identify) : await this.load(unit.load);
    } catch (error) {
      const files = 'identify' in unit ? unit.identify : unit.load.map((job) => job.file);
      throw error instanceof Error ? Object.assign(error, { files: files.map((file) => file.name) }) : error;
    }
  }

  private identifyAll(files: Arrival[]): Promise<Identified[]> {
    const { engine } = this.context;
    return engine.lake.database.withSession(async (session) => {
      const identified: Identified[] = [];
      for (const file of files) identified.push(...(await identify(engine, session, file)));
      return identified;
    });
  }

  private load(jobs: LoadJob[]): Promise<BronzeRows> {
    const { engine, run } = this.context;
    const source = engine.catalog.source(jobs[0]?.recognition.source ?? '');
    return engine.lake.database.withSession((session) =>
      readIntoBronze(session, {
        source,
        root: tableRoot(`bronze.${source.name}`),
        settings: settingsFor(engine, jobs[0]?.file ?? {}),
        ingestedAt: run.startedAt,
        files: jobs.map(({ file, recognition, earlier }) => ({
          file: inputOf(session, file),
          recognition,
          arrival: file.arrival,
          arrivedAt: file.arrivedAt,
          earlierSignature: earlier?.reading_signature,
        })),
      }),
    );
  }

  async next(state: State, outputs: Output[]): Promise<Round<State, Unit>> {
    if (state.phase === 'load') return this.end(await this.commit(state, outputs as BronzeRows[]));
    const { files, lastArrival } = numberMembers((outputs as Identified[][]).flat(), state.arrivedBefore);
    const progress = { ...state.progress, lastArrival };
    const overtaken = await snapshotsToRevisit(this.context.engine, this.context.run, files);
    if (overtaken.length > 0) files.push(...(await this.identifyAll(overtaken)));
    const { jobs, ...decisions } = await triage(this.context.engine, this.context.run, files);
    // Second readings stay apart from first ones, so that those which change nothing can be dropped whole.
    const alike = groupBy(jobs, (job) => `${job.recognition.source}/${job.earlier !== undefined}/${job.file.isOwn}`);
    const groups = [...alike.values()].flatMap((group) => this.batches(group, (job) => job.file.size));
    return {
      state: { ...state, phase: 'load', progress, files, decisions, groups },
      units: groups.map((load) => ({ load })),
    };
  }

  private async commit(state: State & { phase: 'load' }, outputs: BronzeRows[]): Promise<StepResult> {
    const { engine, run } = this.context;
    const { decisions, progress } = state;
    const read = outputs.map((rows, i): Load => {
      const jobs = state.groups[i] ?? [];
      return { source: jobs[0]?.recognition.source ?? '', jobs, rows };
    });
    const screening = await Screening.of(engine, run);
    const loads = (await screening?.screen(read, (jobs) => this.load(jobs))) ?? read;
    const bronze: Intent['bronze'] = {};
    for (const source of new Set([...loads, ...decisions.dropped].flatMap((each) => each.source ?? []))) {
      const change = await settleLoads(
        engine,
        run,
        source,
        loads.filter((load) => load.source === source),
        decisions,
      );
      if (change) bronze[source] = change;
    }
    for (const [source, replaced] of groupBy(
      await replaceNamesakes(engine, decisions),
      (entry) => entry.source ?? '',
    )) {
      const change =
        bronze[source] ?? blankChange(engine, source, await engine.lake.table(`bronze.${source}`).snapshot());
      bronze[source] = await markWithdrawn(
        engine,
        source,
        change,
        replaced.map(({ arrival }) => arrival),
        true,
      );
    }
    const erased = (await screening?.settle(state.files, decisions, bronze)) ?? [];
    const reports = withIdleMappings(decisions.reports, state.files, engine.settings);
    const result = resultOf({ ...decisions, reports }, Object.keys(bronze).length > 0);
    const cleanup = this.cleanupAfter(state);
    cleanup.delete.push(...erased);
    // Files that only repeat what is logged leave no trace in any table.
    if (decisions.entries.length + erased.length === 0) await cleanUp(engine, cleanup);
    else
      await commitIntent(engine, {
        ...cleanup,
        runId: run.runId,
        progress,
        bronze,
        entries: decisions.entries,
        result,
      });
    return result;
  }

  private cleanupAfter({ files, tickets, seen, decisions }: State & { phase: 'load' }): Cleanup {
    const { catalog, settings } = this.context.engine;
    const refused = new Set([
      ...decisions.refusedBefore,
      ...decisions.entries.filter((entry) => entry.status === 'REFUSED').map((entry) => entry.arrival),
    ]);
    const isDisposable = (source: string): boolean => {
      const setting = catalog.source(source).deleteRawSetting;
      return setting !== undefined && settingAt(settings, setting) === true;
    };
    const handled = files.flatMap((file) => (file.raw && file.status !== 'changing' ? [{ file, raw: file.raw }] : []));
    const isSpent = (file: Identified): boolean =>
      file.status === 'recognised' &&
      !refused.has(file.arrival) &&
      file.recognitions.every(({ source }) => isDisposable(source));
    // The members of a zip share its path.
    const disposable = [...groupBy(handled, ({ raw }) => raw.path).values()].flatMap((alike) =>
      alike.every(({ file }) => isSpent(file)) ? alike.slice(0, 1) : [],
    );
    // Its members are kept, and the zip would be a second copy that no entry of the log leads to.
    const zips = [...new Set(files.flatMap(({ zip }) => (zip ? [originalPath(zip)] : [])))];
    return {
      seen:
        handled.length > 0
          ? { ...seen, ...Object.fromEntries(handled.map(({ raw }) => [raw.path, raw.etag])) }
          : undefined,
      delete: [
        ...[...tickets, ...zips].map((path) => ({ path })),
        ...disposable.map(({ raw: { path, etag } }) => ({ path, etag })),
      ],
    };
  }
}

function resultOf({ reports, warnings }: Decisions, hasNewRows: boolean): StepResult {
  const withStatus = (status: FileReport['status']): FileReport[] =>
    reports.filter((report) => report.status === status);
  const byStatus = {
    REFUSED: withStatus('REFUSED'),
    EMPTY: withStatus('EMPTY'),
    LOADED: withStatus('LOADED'),
    DUPLICATE: withStatus('DUPLICATE'),
  };
  const { REFUSED, EMPTY, LOADED, DUPLICATE } = byStatus;
  return {
    outcome: hasNewRows ? 'published' : 'unchanged',
    rows: sum(reports.map((report) => report.rows)),
    warnings: [...new Set(warnings)].slice(0, MAX_REPORTED),
    ruleFailures: {},
    intake: {
      files: Object.values(byStatus).flat().slice(0, MAX_REPORTED),
      fileCounts: { REFUSED: REFUSED.length, EMPTY: EMPTY.length, LOADED: LOADED.length, DUPLICATE: DUPLICATE.length },
    },
  };
}
