import { randomUUID } from 'node:crypto';
import pLimit, { type LimitFunction } from 'p-limit';
import type { Engine } from '../catalog/engine.js';
import { checkLoadOptions, land, type Landing } from '../ingest/landing/landing.js';
import { prepareLake } from '../lake/lake-format.js';
import { unlock, waitForLock, whileLocked } from '../steps/run-lock.js';
import type { RunRecord } from '../steps/run-record.js';
import { holding } from '../steps/step.js';
import { requireSoundProject } from './project/keep.js';
import {
  INTAKE,
  advanceStep,
  describeFailure,
  finishRun,
  logBeginning,
  planSteps,
  runUnit,
  type Run,
  type StepEnd,
} from './run.js';

/** Two units keep the cores busy while one waits on storage, and still fit one memory limit. */
const CONCURRENT_UNITS = 2;

export interface RunProgress {
  step: string;
  done: number;
  total: number;
}

export interface RunOptions {
  /** Files to land first. */
  landing?: Landing;
  /** Tables to recompute whole. */
  rebuild?: string[];
  trigger?: string;
  onProgress?: (progress: RunProgress) => void;
  /** Called if another run has the lock, before waiting for it. */
  onWait?: () => void;
}

export function newRunId(): string {
  return `${new Date().toISOString().replace(/[-:]|\.\d+/g, '')}-${randomUUID().slice(0, 8)}`;
}

/** One whole run in this process. A failed step is reported in the record, not thrown. */
export async function runLocally(live: Engine, options: RunOptions = {}): Promise<RunRecord> {
  // No table is read before the lock is ours, and from then on this process is the only writer.
  const engine = holding(live);
  const { storage } = engine.lake;
  const runId = newRunId();
  const { landing, rebuild, trigger = 'cli' } = options;
  await requireSoundProject(engine);
  if (landing) checkLoadOptions(engine, landing);
  await prepareLake(engine.lake);
  try {
    await waitForLock(storage, runId, options.onWait);
    const { run, ends } = await whileLocked(storage, runId, async () => {
      if (landing) await land(engine, landing);
      const force = landing?.force && landing.files.length === 0;
      const begun = await logBeginning(engine, { runId, trigger, rebuild, force });
      return { run: begun, ends: await runSteps(engine, begun, options) };
    });
    return await finishRun(engine, run, ends);
  } catch (error) {
    // The lease runs out by itself, so a failure to free it must not hide the first fault.
    await unlock(storage, runId).catch(() => undefined);
    throw error;
  }
}

async function runSteps(engine: Engine, run: Run, { onProgress }: RunOptions): Promise<StepEnd[]> {
  const pool = pLimit(CONCURRENT_UNITS);
  onProgress?.({ step: INTAKE, done: 0, total: engine.catalog.models.length + 1 });
  const ends = [await runStep(engine, run, INTAKE, pool)];
  const planned = await planSteps(engine, run);
  const pending = new Map<string, Promise<StepEnd>>();
  for (const { step, after } of planned) {
    const perform = async (): Promise<StepEnd> => {
      const before = await Promise.all(after.flatMap((name) => pending.get(name) ?? []));
      const end = before.every((each) => each.result)
        ? await runStep(engine, run, step, pool)
        : { step, startedAt: new Date().toISOString(), durationMs: 0 };
      ends.push(end);
      onProgress?.({ step, done: ends.length, total: planned.length + 1 });
      return end;
    };
    pending.set(step, perform());
  }
  await Promise.all(pending.values());
  return ends;
}

async function runStep(engine: Engine, run: Run, step: string, pool: LimitFunction): Promise<StepEnd> {
  let started: number | undefined;
  const timing = (): Pick<StepEnd, 'startedAt' | 'durationMs'> => {
    started ??= Date.now();
    return { startedAt: new Date(started).toISOString(), durationMs: Date.now() - started };
  };
  try {
    for (let round = 0; ; round++) {
      const advance = await pool(() => {
        started ??= Date.now();
        return advanceStep(engine, run, step, round);
      });
      if ('result' in advance) return { step, ...timing(), result: advance.result };
      // Every unit is awaited, so that none is still writing when the run ends.
      const units = await engine.lake.database.sharingCores(() =>
        Promise.allSettled(
          Array.from({ length: advance.units }, (_unit, index) => pool(() => runUnit(engine, run, step, round, index))),
        ),
      );
      for (const unit of units) if (unit.status === 'rejected') throw unit.reason;
    }
  } catch (error) {
    return { step, ...timing(), failure: describeFailure(step, error) };
  }
}
