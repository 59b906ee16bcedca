import { randomUUID } from 'node:crypto';
import type { Engine } from '../../catalog/engine.js';
import { REJECT_DECISIONS } from '../../catalog/models/system-tables.js';
import { withLock } from '../../steps/run-lock.js';
import { writeSystemRows } from '../../steps/system-rows.js';
import { findRejects, isOpen, type RejectFilter, type RejectStatus, type RejectedRecord } from './records.js';

export interface Decision {
  record: RejectedRecord;
  status: RejectStatus;
  /** The row must never load by itself: it was discarded, or a corrected copy stands for it. */
  keepsOut: boolean;
}

export interface DecisionOptions {
  note?: string;
  /** Called if a run has the lock, before waiting for it. */
  onWait?: () => void;
}

/** One commit. The caller holds the lock. */
export async function recordDecisions({ lake }: Engine, decisions: readonly Decision[], note?: string): Promise<void> {
  if (decisions.length === 0) return;
  const stamp = { note, decided_at: new Date().toISOString() };
  const rows = decisions.map(({ record, status, keepsOut }) => ({ ...record, status, keeps_out: keepsOut, ...stamp }));
  await writeSystemRows(lake, REJECT_DECISIONS, await lake.table(REJECT_DECISIONS.name).snapshot(), { rows });
}

/**
 * Marks the open records that match, and returns them with those that were closed already. The tables show it after
 * the next run.
 */
export function markRejects(
  engine: Engine,
  filter: RejectFilter,
  status: 'REVIEWED' | 'DISCARDED',
  { note, onWait }: DecisionOptions = {},
): Promise<{ marked: RejectedRecord[]; closed: RejectedRecord[] }> {
  const mark = async (): ReturnType<typeof markRejects> => {
    const records = await findRejects(engine, filter);
    const marked = records.filter(isOpen);
    const decisions = marked.map((record) => ({ record, status, keepsOut: status === 'DISCARDED' }));
    await recordDecisions(engine, decisions, note);
    return { marked, closed: records.filter((record) => !isOpen(record)) };
  };
  return withLock(engine.lake.storage, randomUUID(), mark, onWait);
}
