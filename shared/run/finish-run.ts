import { messageOf } from '../base/errors.js';
import type { Engine } from '../catalog/engine.js';
import { sourceOf, takesInSource } from '../catalog/models/keying.js';
import { REJECTED_RECORDS } from '../catalog/models/system-tables.js';
import { waitingFiles } from '../ingest/intake/waiting.js';
import { query } from '../query/query.js';
import { unlock, whileLocked } from '../steps/run-lock.js';
import { recentRuns, saveRun, startedRecord } from '../steps/run-log.js';
import type { Failure, RunRecord, StepReport, Watermark } from '../steps/run-record.js';
import { stagingFolder } from '../steps/staging.js';
import { holding, type Run, type StepResult } from '../steps/step.js';
import { refreshRejectedRecords } from '../transform/rejected-records.js';
import { ERASURE, finishErasures } from './finish-erasures.js';
import { afterRun, hasChannel } from './notify/after-run.js';
import type { Observations } from './notify/conditions.js';
import { declarationWarnings } from './project/keep.js';
import { recordQuality } from './quality-log.js';
import { reconcile, rejectionWarnings } from './reconcile.js';
import { addSummaries } from './summaries.js';

const RECONCILIATION = 'reconciliation';
const MAX_WARNINGS = 100;
const RUNS_FOR_ALERTS = 50;
const NOTHING_OBSERVED = { incidents: [], recentRuns: [], watermarks: [], dailySources: [], waiting: [] };

/** With neither a result nor a failure, the step was blocked by an earlier one. */
export interface StepEnd {
  step: string;
  startedAt: string;
  durationMs: number;
  result?: StepResult;
  failure?: Failure;
}

function cureFor(error: unknown): string {
  const isLostData = /^(silver|gold|control\/set_aside)\S+\.parquet is (missing|damaged)/.test(messageOf(error));
  return isLostData ? ' "freightlake rebuild" recomputes silver and gold from bronze.' : '';
}

export function describeFailure(step: string, error: unknown): Failure {
  const layer = step === 'intake' ? 'bronze' : step.split('.')[0];
  return {
    step,
    stage: layer === 'bronze' || layer === 'silver' || layer === 'gold' ? layer : 'control',
    at: new Date().toISOString(),
    error: messageOf(error).slice(0, 2000) + cureFor(error),
    stack: (error instanceof Error ? (error.stack ?? '') : '').slice(0, 4000),
    files: error instanceof Error && 'files' in error && Array.isArray(error.files) ? error.files.slice(0, 20) : [],
  };
}

/** Brings the rejected records up to date, reconciles, logs the run, frees the lock and sends alerts. */
export async function finishRun(live: Engine, run: Run, stepEnds: readonly StepEnd[]): Promise<RunRecord> {
  const engine = holding(live);
  const { storage, records } = engine.lake;
  const record = startedRecord(run);
  const ends = [...stepEnds];
  const attempt = async (step: string, work: () => Promise<StepResult | undefined>): Promise<void> => {
    const started = Date.now();
    const outcome = await whileLocked(storage, run.runId, work).then(
      (result) => result && { result },
      (error: unknown) => ({ failure: describeFailure(step, error) }),
    );
    if (outcome)
      ends.push({ step, startedAt: new Date(started).toISOString(), durationMs: Date.now() - started, ...outcome });
  };
  // Nested, the three share one renewal of the lock.
  await attempt(RECONCILIATION, async () => {
    await attempt(REJECTED_RECORDS.name, () => refreshRejectedRecords(engine, run));
    await attempt(ERASURE, () => finishErasures(engine, run));
    const unfinished = ends.filter((end) => !end.result).map((end) => end.step);
    const reconciliation = await reconcile(engine, unfinished);
    record.balances = reconciliation.balances;
    await recordQuality(engine, run, reconciliation, ends);
    if (reconciliation.faults.length > 0) throw new Error(reconciliation.faults.join(' '));
    return undefined;
  });

  summarise(engine, record, ends);
  record.warnings.push(...(await declarationWarnings(engine)));
  await addSummaries(engine, record);
  await saveRun(records, record);
  await storage.deleteFolder(stagingFolder(run));
  await unlock(storage, run.runId);

  const notes = await notify(engine, record).catch((error: unknown) => [
    `Alerts could not be checked: ${messageOf(error)}`,
  ]);
  if (notes.length > 0) await saveRun(records, Object.assign(record, { warnings: [...record.warnings, ...notes] }));
  logEnd(engine, record);
  return record;
}

function summarise({ catalog }: Engine, record: RunRecord, ends: readonly StepEnd[]): void {
  const intake = ends.find((end) => end.result?.intake)?.result;
  Object.assign(record, intake?.intake);
  record.rowsReceived = intake?.rows ?? 0;
  for (const balance of record.balances) {
    const taker = catalog.models.find((model) => takesInSource(model) && sourceOf(model) === balance.source);
    balance.fates = ends.find(({ step }) => step === taker?.name)?.result?.fates;
  }
  record.steps = ends.map(({ step, startedAt, durationMs, result, failure }): StepReport => {
    const outcome = result?.outcome ?? (failure ? 'failed' : 'blocked');
    return { step, outcome, rows: result?.rows ?? 0, startedAt, durationMs };
  });
  const warnings = [...ends.flatMap((end) => end.result?.warnings ?? []), ...rejectionWarnings(record.balances)];
  record.warnings = [...new Set(warnings)].slice(0, MAX_WARNINGS);
  const filesFeeding = (step: string): string[] =>
    record.files
      .filter(({ status, source }) => status === 'LOADED' && catalog.downstreamOf([`bronze.${source}`]).includes(step))
      .map((file) => file.name)
      .slice(0, 20);
  record.failures = ends.flatMap(({ failure }) =>
    failure ? [{ ...failure, files: failure.files.length > 0 ? failure.files : filesFeeding(failure.step) }] : [],
  );
  record.status = record.failures.length > 0 ? 'failed' : 'succeeded';
  record.finishedAt = new Date().toISOString();
}

async function reportSummary(engine: Engine): Promise<string[]> {
  const lines: string[] = [];
  for (const { reportSummary: sql } of engine.catalog.domainsInUse) {
    if (sql) lines.push(...(await query(engine, sql)).rows.map((row) => String(Object.values(row)[0])));
  }
  return lines;
}

async function observe(engine: Engine): Promise<Omit<Observations, 'run'>> {
  const { lake, catalog } = engine;
  const incidents: Observations['incidents'] = [];
  for (const { name, header } of catalog.models) {
    if (!header.alerts || !(await lake.table(name).snapshot())) continue;
    incidents.push(...(await query<(typeof incidents)[number]>(engine, header.alerts)).rows);
  }
  return {
    incidents,
    recentRuns: await recentRuns(lake.records, RUNS_FOR_ALERTS),
    watermarks: await lake.records.list<Watermark>('watermarks'),
    dailySources: catalog.sources.filter((source) => source.daily).map((source) => source.name),
    waiting: await waitingFiles(engine),
  };
}

async function notify(engine: Engine, run: RunRecord): Promise<string[]> {
  const { lake, settings, env } = engine;
  const observed = hasChannel(engine) ? await observe(engine) : NOTHING_OBSERVED;
  return afterRun({ lake, settings, env, run, ...observed, reportSummary: () => reportSummary(engine) });
}

function logEnd({ log }: Engine, { runId, status, startedAt, rowsReceived, fileCounts, failures }: RunRecord): void {
  for (const { step, stage, error } of failures) log({ event: 'step_failed', runId, step, stage, error });
  const durationMs = Date.now() - Date.parse(startedAt);
  log({
    event: 'run_finished',
    runId,
    status,
    rows: rowsReceived,
    files: fileCounts.LOADED,
    refused: fileCounts.REFUSED,
    durationMs,
  });
}
