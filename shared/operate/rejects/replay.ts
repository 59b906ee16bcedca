import { randomUUID } from 'node:crypto';
import { groupBy } from '../../base/batches.js';
import type { Engine } from '../../catalog/engine.js';
import { DEAD_LETTERS } from '../../catalog/sources/dead-letters.js';
import { land } from '../../ingest/landing/landing.js';
import { memoryFile } from '../../ingest/landing/local-files.js';
import {
  correctionOf,
  retype,
  withOrigin,
  type Correction as AnyCorrection,
} from '../../ingest/replays/corrections.js';
import { findOriginals, type Cells, type Original } from '../../ingest/replays/rejected-rows.js';
import { withLock } from '../../steps/run-lock.js';
import { resendDeadLetters } from './dead-letters.js';
import { recordDecisions, type Decision, type DecisionOptions } from './decisions.js';
import { findRejects, isOpen, type RejectFilter, type RejectedRecord } from './records.js';

type Correction = AnyCorrection<RejectedRecord>;

export interface Replay extends DecisionOptions {
  filter?: RejectFilter;
  /** Corrected rows by record id. Without them, only late updates and dead letters can go in. */
  sheet?: Map<string, Cells>;
  /** Brings the tables up to date. It is called once, or twice if a corrected row turns out to be late. */
  run: () => Promise<unknown>;
}

export interface ReplayReport {
  /** Late updates that went into their histories as they were. */
  spliced: RejectedRecord[];
  /** Records for which a corrected copy was loaded. */
  corrected: RejectedRecord[];
  /** Records that stay as they were, and why. */
  skipped: { record: RejectedRecord; why: string }[];
  /** New records, for corrected copies that broke a rule in their turn. */
  rejectedAgain: RejectedRecord[];
}

const isLate = (record: RejectedRecord): boolean => record.rejection_reason === 'LATE_ARRIVAL';
const splice = (record: RejectedRecord): Decision => ({ record, status: 'REPROCESSED', keepsOut: false });

/** It keeps the date of the original's name, by which rows are ranked. */
function copyName({ source, fileDate }: Original): string {
  return `replay_${source.name}${fileDate ? `_${fileDate}` : ''}.jsonl`;
}

function whyNot({ original: { record, raw }, changed }: Correction): string | undefined {
  if (!isOpen(record)) return `it is ${record.reprocessing_status} already`;
  if (record.rejection_reason === 'OUTLIER_DETECTED') return 'an outlier is loaded already, and only flagged';
  if (changed.length > 0 || isLate(record)) return undefined;
  if (record.rejection_reason === 'INVALID_FOREIGN_KEY') return 'it loads by itself once its parent comes';
  return raw === null ? 'it has not been corrected' : 'its columns have not been filled in from raw_payload';
}

/**
 * Lands the copies before it records the decisions. After a crash between the two, the same sheet makes the same
 * files, which the lake knows by their bytes.
 */
async function landAndDecide(
  engine: Engine,
  { filter = {}, sheet, note }: Replay,
  report: ReplayReport,
): Promise<string[]> {
  const ids = sheet ? [...sheet.keys()].filter((id) => filter.ids?.includes(id) ?? true) : filter.ids;
  const [corrections, letters]: [Correction[], Correction[]] = [[], []];
  for (const original of await findOriginals(engine, await findRejects(engine, { ...filter, ids }))) {
    const { record } = original;
    const correction = correctionOf(original, sheet?.get(record.record_id) ?? {});
    const why = whyNot(correction);
    if (isOpen(record) && record.source_table === DEAD_LETTERS.name) letters.push(correction);
    else if (why) report.skipped.push({ record, why });
    else if (correction.changed.length === 0) report.spliced.push(record);
    else corrections.push(correction);
  }
  const copies = groupBy(corrections, ({ original: { record } }) => `${record.source_table}/${record.arrival}`);
  for (const group of copies.values()) {
    const [{ original }] = group as [Correction];
    const source = engine.catalog.sourceInUse(original.source.name);
    const retyped = await retype(engine, source, group);
    const lines = group.flatMap((correction, i) => {
      const { record } = correction.original;
      const result = retyped[i] ?? { fault: 'it could not be read' };
      if ('fault' in result) report.skipped.push({ record, why: result.fault });
      else report.corrected.push(record);
      return 'line' in result ? [`${withOrigin(result.line, correction)}\n`] : [];
    });
    const files = lines.length > 0 ? [memoryFile(copyName(original), lines.join(''))] : [];
    const mode = original.mode === 'update' ? 'update' : 'merge';
    await land(engine, { files, source: source.name, mode, isOwn: true, copyOf: original.record.arrival });
  }
  const { names, faults } = await resendDeadLetters(engine, letters);
  for (const { record } of letters.map(({ original }) => original)) {
    const why = faults.get(record.record_id);
    if (why) report.skipped.push({ record, why });
    else report.corrected.push(record);
  }
  const replaced = report.corrected.map((record) => ({ ...splice(record), keepsOut: true }));
  await recordDecisions(engine, [...report.spliced.map(splice), ...replaced], note);
  return [...names, ...corrections.map(({ original }) => copyName(original))];
}

/** Loads corrected rows and dead letters, and splices late updates. Replaying a record again does nothing. */
export async function replayRejects(engine: Engine, replay: Replay): Promise<ReplayReport> {
  const locked = <T>(work: () => Promise<T>): Promise<T> =>
    withLock(engine.lake.storage, randomUUID(), work, replay.onWait);
  const report: ReplayReport = { spliced: [], corrected: [], skipped: [], rejectedAgain: [] };
  const startedAt = new Date().toISOString();
  const copies = await locked(() => landAndDecide(engine, replay, report));
  await replay.run();
  if (report.corrected.length === 0) return report;

  const late = await locked(async () => {
    const pending = await findRejects(engine, { status: 'PENDING' });
    const ofCopies = pending.filter((record) => copies.includes(record.source_file));
    report.rejectedAgain = ofCopies.filter((record) => !isLate(record) && record.rejection_timestamp >= startedAt);
    const decisions = ofCopies.filter(isLate).map(splice);
    await recordDecisions(engine, decisions, replay.note);
    return decisions.length;
  });
  if (late > 0) await replay.run();
  return report;
}
