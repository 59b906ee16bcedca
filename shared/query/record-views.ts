import { PIPELINE_RUNS, PIPELINE_STEPS } from '../catalog/models/system-tables.js';
import type { Lake } from '../lake/lake.js';
import { recentRuns } from '../steps/run-log.js';
import type { RunRecord, Watermark } from '../steps/run-record.js';

function runRow(run: RunRecord): object {
  return {
    run_id: run.runId,
    trigger: run.trigger,
    status: run.status,
    started_at: run.startedAt,
    finished_at: run.finishedAt,
    duration_seconds: run.finishedAt && (Date.parse(run.finishedAt) - Date.parse(run.startedAt)) / 1000,
    files_loaded: run.fileCounts.LOADED,
    files_refused: run.fileCounts.REFUSED,
    rows_received: run.rowsReceived,
    tables_published: run.steps.filter(({ step, outcome }) => outcome === 'published' && step.includes('.')).length,
    failed_step: run.failures[0]?.step,
    error: run.failures[0]?.error,
  };
}

function stepRows({ runId, steps }: RunRecord): object[] {
  return steps.map(({ step, outcome, rows, startedAt, durationMs }) => ({
    run_id: runId,
    step,
    outcome,
    row_count: rows,
    started_at: startedAt,
    duration_seconds: durationMs / 1000,
  }));
}

/** The rows of an `ops` table that lives in the record store. */
export async function recordRows({ records }: Lake, table: string): Promise<object[]> {
  if (table === PIPELINE_RUNS.name) return (await recentRuns(records)).map(runRow);
  if (table === PIPELINE_STEPS.name) return (await recentRuns(records)).flatMap(stepRows);
  return (await records.list<Watermark>('watermarks')).map((watermark) => ({
    ...watermark,
    missing_day_count: watermark.missing_days.length,
    missing_days: watermark.missing_days.join(', ') || null,
  }));
}
