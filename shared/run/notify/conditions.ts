import type { Thresholds } from '../../catalog/settings/alerts.js';
import type { RowCounts, RunRecord, SourceBalance, Watermark } from '../../steps/run-record.js';
import type { Incident, IncidentId } from './incident.js';

/** The state of the pipeline at the end of a run. */
export interface Observations {
  run: RunRecord;
  recentRuns: RunRecord[];
  watermarks: Watermark[];
  dailySources: string[];
  /** Files still in `raw/` that no run has taken. */
  waiting: { name: string; since: string }[];
  /** The domains' own alerts that hold now. */
  incidents: Omit<Incident, 'kind'>[];
}

const MINUTE_MS = 60_000;
const HOUR_MS = 60 * MINUTE_MS;
/** Below this, one failure would break the success rate and only repeat the failure's own alert. */
const MIN_RUNS_FOR_A_RATE = 10;

const RATES: { count: keyof RowCounts; limit: keyof Thresholds; label: string }[] = [
  { count: 'rejected', limit: 'rejectedPct', label: 'rejected' },
  { count: 'duplicate', limit: 'duplicatePct', label: 'repeated or superseded' },
  { count: 'outliers', limit: 'outlierPct', label: 'outliers' },
];

const oneDecimal = (value: number): number => Number(value.toFixed(1));

export function findIncidents(seen: Observations, limits: Thresholds, now: Date): Incident[] {
  return [
    ...failures(seen.run),
    ...refusedFiles(seen.run),
    ...seen.incidents.map((incident): Incident => ({ ...incident, kind: 'domain' })),
    ...seen.watermarks
      .filter((watermark) => seen.dailySources.includes(watermark.entity))
      .flatMap((watermark) => [...staleFeed(watermark, limits, now), ...missingDays(watermark)]),
    ...waitingFiles(seen.waiting, limits, now),
    ...judgedBalances(seen.run, limits).flatMap((balance) => highRates(balance, limits)),
    ...slowRun(seen.run, limits, now),
    ...lowSuccess(seen, limits),
  ];
}

/** True where this run says nothing either way, so that an open incident stays open. */
export function isUndecided({ kind, key }: IncidentId, run: RunRecord, limits: Thresholds): boolean {
  if (kind === 'rate') return !judgedBalances(run, limits).some(({ source }) => key.startsWith(`${source}/`));
  if (kind === 'failure') return run.steps.some(({ step, outcome }) => step === key && outcome === 'blocked');
  return false;
}

function failures(run: RunRecord): Incident[] {
  // The cause is not part of the key: it often names a temporary file, and would differ on every retry.
  return run.failures.map(({ step, stage, at, error, files }) => ({
    kind: 'failure',
    key: step,
    title: `Step failed: ${step}`,
    detail: [
      `Stage: ${stage}`,
      `Step: ${step}`,
      `Time: ${at}`,
      `Run: ${run.runId}`,
      `Cause: ${error}`,
      ...(files.length > 0 ? [`Files: ${files.join(', ')}`] : []),
    ].join('\n'),
  }));
}

function refusedFiles(run: RunRecord): Incident[] {
  return run.files
    .filter(({ status }) => status === 'REFUSED')
    .map(({ name, message }) => ({
      kind: 'refused',
      key: `${name}\n${message}`,
      title: `File refused: ${name}`,
      detail: message ?? 'None of its rows were loaded.',
    }));
}

function staleFeed(watermark: Watermark, { staleHours }: Thresholds, now: Date): Incident[] {
  const { entity, last_update_ts, last_successful_date } = watermark;
  const hours = (now.getTime() - Date.parse(last_update_ts)) / HOUR_MS;
  if (staleHours === null || !(hours > staleHours)) return [];
  const detail = `Nothing has come for ${oneDecimal(hours)} hours. The latest file was for ${last_successful_date}.`;
  return [{ kind: 'stale', key: entity, title: `Feed is stale: ${entity}`, detail }];
}

function missingDays({ entity, missing_days }: Watermark): Incident[] {
  return missing_days.map((day) => ({
    kind: 'missing',
    key: `${entity}/${day}`,
    title: `Daily file missing: ${entity}, ${day}`,
    detail: 'Files have come for earlier and later days. This one will load whenever it arrives.',
  }));
}

function waitingFiles(waiting: Observations['waiting'], { waitingHours }: Thresholds, now: Date): Incident[] {
  if (waitingHours === null) return [];
  return waiting
    .filter(({ since }) => now.getTime() - Date.parse(since) > waitingHours * HOUR_MS)
    .map(({ name, since }) => ({
      kind: 'waiting',
      key: name,
      title: `File is waiting: ${name}`,
      detail: `It arrived at ${since} and has not been loaded. The limit is ${waitingHours} hours.`,
    }));
}

function judgedBalances(run: RunRecord, { minRows }: Thresholds): SourceBalance[] {
  return run.balances.filter(({ change }) => change.received >= minRows);
}

function highRates({ source, change }: SourceBalance, limits: Thresholds): Incident[] {
  return RATES.flatMap(({ count, limit, label }): Incident[] => {
    const allowed = limits[limit];
    // New rows can also displace old ones, so a count may exceed the rows received.
    const share = Math.min(100, (100 * (change[count] ?? 0)) / change.received);
    if (allowed === null || share <= allowed) return [];
    const title = `${oneDecimal(share)}% of new ${source} rows are ${label}`;
    const detail = `${change[count]} against ${change.received} rows received. The limit is ${allowed}%.`;
    return [{ kind: 'rate', key: `${source}/${count}`, title, detail }];
  });
}

function slowRun(run: RunRecord, { runMinutes }: Thresholds, now: Date): Incident[] {
  const end = run.finishedAt === null ? now.getTime() : Date.parse(run.finishedAt);
  const minutes = (end - Date.parse(run.startedAt)) / MINUTE_MS;
  if (runMinutes === null || minutes <= runMinutes) return [];
  const detail = `Run ${run.runId} started at ${run.startedAt}. The limit is ${runMinutes} minutes.`;
  return [{ kind: 'slow', key: 'run', title: `A run took ${oneDecimal(minutes)} minutes`, detail }];
}

function lowSuccess({ run, recentRuns }: Observations, { runSuccessPct }: Thresholds): Incident[] {
  const others = recentRuns.filter(({ runId }) => runId !== run.runId);
  const ended = [run, ...others].filter(({ status }) => status !== 'running');
  const succeeded = ended.filter(({ status }) => status === 'succeeded').length;
  const share = (100 * succeeded) / ended.length;
  if (runSuccessPct === null || ended.length < MIN_RUNS_FOR_A_RATE || share >= runSuccessPct) return [];
  const detail = `${succeeded} of the last ${ended.length} runs succeeded. The target is ${runSuccessPct}%.`;
  return [{ kind: 'success', key: 'runs', title: `Only ${oneDecimal(share)}% of recent runs succeeded`, detail }];
}
