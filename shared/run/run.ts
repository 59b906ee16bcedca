import { PermanentError } from '../base/errors.js';
import type { Engine } from '../catalog/engine.js';
import { REJECTED_RECORDS } from '../catalog/models/system-tables.js';
import { IntakeStep } from '../ingest/intake/intake-step.js';
import { prepareLake } from '../lake/lake-format.js';
import { readJson } from '../lake/storage/read-json.js';
import { tryLock, whileLocked } from '../steps/run-lock.js';
import { recentRuns, saveRun, startedRecord } from '../steps/run-log.js';
import { stagingFolder } from '../steps/staging.js';
import { holding, type Run, type Step, type StepResult } from '../steps/step.js';
import { rejectedRecordsStep } from '../transform/rejected-records-step.js';
import { tableStep } from '../transform/table-step.js';
import { planTables, type PlannedStep } from './plan.js';
import { keepDeclarations } from './project/keep.js';

/*
 * The protocol that the command line and the Durable orchestration both drive. Arguments and results are small JSON,
 * and every call may be repeated:
 *
 *   beginRun → the INTAKE step → planSteps → each planned step, after those that it names → finishRun
 *
 * A step is advanceStep(round 0); while that answers with units: runUnit for each, then advanceStep(round + 1).
 */

export { hasWaitingInput } from '../ingest/intake/waiting.js';
export { describeFailure, finishRun, type StepEnd } from './finish-run.js';
export type { PlannedStep, Run, StepResult };

export const INTAKE = 'intake';

export type Advance = { result: StepResult } | { units: number };

interface StagedRound {
  state: unknown;
  units: unknown[];
}

export type RunRequest = Pick<Run, 'runId' | 'trigger' | 'force'> & { rebuild?: string[] };

/** Takes the lock and logs the run. Undefined if another run has the lock. */
export async function beginRun(engine: Engine, request: RunRequest): Promise<Run | undefined> {
  await prepareLake(engine.lake);
  return (await tryLock(engine.lake.storage, request.runId)) ? logBeginning(engine, request) : undefined;
}

/** For a caller that has prepared the lake and holds the lock. */
export async function logBeginning(engine: Engine, { runId, trigger, rebuild = [], force }: RunRequest): Promise<Run> {
  const { records } = engine.lake;
  await keepDeclarations(engine);

  const [last] = await recentRuns(records, 1);
  const isRepeat = last?.runId === runId;
  if (last?.status === 'running' && !isRepeat) await saveRun(records, { ...last, status: 'abandoned' });
  const run = {
    runId,
    trigger,
    rebuild,
    ...(force && { force }),
    startedAt: isRepeat ? last.startedAt : new Date().toISOString(),
  };
  await saveRun(records, startedRecord(run));
  engine.log({ event: 'run_started', runId, trigger });
  return run;
}

export function planSteps(engine: Engine, run: Run): Promise<PlannedStep[]> {
  return whileLocked(engine.lake.storage, run.runId, () => planTables(holding(engine), { rebuild: run.rebuild }));
}

function stepNamed(engine: Engine, run: Run, name: string): Step {
  if (name === INTAKE) return new IntakeStep({ engine, run });
  if (name === REJECTED_RECORDS.name) return rejectedRecordsStep({ engine, run });
  const model = engine.catalog.models.find((each) => each.name === name);
  if (!model) throw new PermanentError(`${name} is not a table that a run builds.`);
  return tableStep({ engine, run }, model);
}

const roundPath = (run: Run, step: string, round: number, part: string | number): string =>
  `${stagingFolder(run)}/${step}/${round}-${part}.json`;

async function readStaged<T>({ lake }: Engine, path: string): Promise<T> {
  const staged = await readJson<T>(lake.storage, path);
  if (staged === undefined) throw new PermanentError(`${path} is gone, so this run has already ended.`);
  return staged;
}

export function advanceStep(engine: Engine, run: Run, name: string, round: number): Promise<Advance> {
  const { storage } = engine.lake;
  return whileLocked(storage, run.runId, async () => {
    const started = performance.now();
    const step = stepNamed(holding(engine), run, name);
    let current = round === 0 ? await step.start() : await closeRound(engine, run, step, name, round - 1);
    // One unit is not worth a trip through storage and a queue.
    while ('units' in current && current.units.length <= 1) {
      current = await step.next(current.state, await Promise.all(current.units.map((unit) => step.work(unit))));
    }
    if ('result' in current) {
      const { outcome, rows } = current.result;
      const durationMs = Math.round(performance.now() - started);
      engine.log({ event: 'step_finished', runId: run.runId, step: name, outcome, rows, durationMs });
      return current;
    }
    // If this call is a repeat, units may be at work on the first plan already, so that plan stands.
    const path = roundPath(run, name, round, 'plan');
    const isFirst = await storage.writeIfAbsent(path, JSON.stringify(current));
    return { units: (isFirst ? current : await readStaged<StagedRound>(engine, path)).units.length };
  });
}

async function closeRound(engine: Engine, run: Run, step: Step, name: string, round: number): ReturnType<Step['next']> {
  const { state, units } = await readStaged<StagedRound>(engine, roundPath(run, name, round, 'plan'));
  return step.next(
    state,
    await Promise.all(units.map((_unit, i) => readStaged(engine, roundPath(run, name, round, i)))),
  );
}

export function runUnit(engine: Engine, run: Run, name: string, round: number, index: number): Promise<void> {
  const { storage } = engine.lake;
  return whileLocked(storage, run.runId, async () => {
    const started = performance.now();
    const { units } = await readStaged<StagedRound>(engine, roundPath(run, name, round, 'plan'));
    const output = await stepNamed(holding(engine), run, name).work(units[index]);
    await storage.writeIfAbsent(roundPath(run, name, round, index), JSON.stringify(output));
    const durationMs = Math.round(performance.now() - started);
    engine.log({ event: 'unit_finished', runId: run.runId, step: name, round, unit: index, durationMs });
  });
}
