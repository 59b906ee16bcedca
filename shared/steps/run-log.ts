import type { RecordStore } from '../lake/storage/record-store.js';
import type { RunRecord } from './run-record.js';
import type { Run } from './step.js';

const LAST_INSTANT = 10 ** 15 - 1;

/** Records list in key order, so counting the time down puts the newest run first. */
function keyOf({ startedAt, runId }: Pick<Run, 'startedAt' | 'runId'>): string {
  return `${LAST_INSTANT - Date.parse(startedAt)}-${runId}`;
}

export function recentRuns(records: RecordStore, limit?: number): Promise<RunRecord[]> {
  return records.list<RunRecord>('runs', limit);
}

export async function saveRun(records: RecordStore, record: RunRecord): Promise<void> {
  await records.update('runs', keyOf(record), () => record);
}

export function startedRecord({ runId, trigger, startedAt }: Run): RunRecord {
  return {
    runId,
    trigger,
    status: 'running',
    startedAt,
    finishedAt: null,
    fileCounts: { LOADED: 0, DUPLICATE: 0, REFUSED: 0, EMPTY: 0 },
    files: [],
    rowsReceived: 0,
    steps: [],
    balances: [],
    warnings: [],
    failures: [],
  };
}
