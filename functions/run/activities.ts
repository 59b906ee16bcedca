import type { InvocationContext } from '@azure/functions';
import type { Engine } from '../../shared/catalog/engine.js';
import { surveyRaw } from '../../shared/ingest/intake/waiting.js';
import * as protocol from '../../shared/run/run.js';
import type { Advance, PlannedStep, Run, StepEnd } from '../../shared/run/run.js';
import { runSmallSteps } from '../../shared/run/small-steps.js';
import { unlock, whileLocked } from '../../shared/steps/run-lock.js';
import { saveRun, startedRecord } from '../../shared/steps/run-log.js';
import { holding } from '../../shared/steps/step.js';
import { appEngine, appStorage } from '../host/app-lake.js';
import { errorOf, type Fault } from './fault.js';
import { tearUpTicket, type RunRequest } from './queue-run.js';
import { requestRun } from './request-run.js';

// Each export is an activity of the same name. Its input names a run and a step; rows stay in the lake.

export * from './upkeep-activities.js';

const FOLLOW_UP = 'follow-up';

export type Ended = Omit<StepEnd, 'failure'> & { fault?: Fault };

export interface Summary {
  status: string;
  needsFollowUp: boolean;
}

/** Null while another run has the lock. */
export async function beginRun(
  request: RunRequest,
  context: InvocationContext,
): Promise<{ run: Run; intake: string } | null> {
  // Without the run's id, as settings may change while it waits.
  const engine = await appEngine(context);
  const run = await protocol.beginRun(engine, request);
  if (!run) return null;
  await tearUpTicket(engine.lake.storage, run.runId);
  return { run, intake: protocol.INTAKE };
}

export async function planSteps({ run }: { run: Run }, context: InvocationContext): Promise<PlannedStep[]> {
  return protocol.planSteps(await appEngine(context, run.runId), run);
}

export async function advanceStep(
  { run, step, round }: { run: Run; step: string; round: number },
  context: InvocationContext,
): Promise<Advance> {
  return protocol.advanceStep(await appEngine(context, run.runId), run, step, round);
}

export async function runUnit(
  { run, step, round, index }: { run: Run; step: string; round: number; index: number },
  context: InvocationContext,
): Promise<null> {
  await protocol.runUnit(await appEngine(context, run.runId), run, step, round, index);
  return null;
}

/** Builds the tables and ends the run in one activity. Without a summary, `ends` are the steps that it got through. */
export async function runInPlace(
  { run, ends: before }: { run: Run; ends: Ended[] },
  context: InvocationContext,
): Promise<{ ends: Ended[]; summary?: Summary }> {
  const engine = holding(await appEngine(context, run.runId));
  const { ends, isComplete } = await whileLocked(engine.lake.storage, run.runId, () => runSmallSteps(engine, run));
  return isComplete ? { ends: [], summary: await finish(engine, run, [...before, ...ends]) } : { ends };
}

export async function finishRun(
  { run, ends }: { run: Run; ends: Ended[] },
  context: InvocationContext,
): Promise<Summary> {
  return finish(await appEngine(context, run.runId), run, ends);
}

async function finish(engine: Engine, run: Run, ends: Ended[]): Promise<Summary> {
  const described = ends.map(({ fault, ...end }) =>
    fault ? { ...end, failure: protocol.describeFailure(end.step, errorOf(fault)) } : end,
  );
  const { status, fileCounts } = await protocol.finishRun(engine, run, described);
  // Input that no run can take must not keep runs going for ever; the hourly sweep tries it again.
  const isGettingOn = run.trigger !== FOLLOW_UP || fileCounts.LOADED + fileCounts.DUPLICATE + fileCounts.REFUSED > 0;
  const mayFollow = status === 'succeeded' && isGettingOn;
  // Only raw/ counts. Event batches have their own timer, and a live feed would otherwise chain runs without a break.
  const hasFiles = async (): Promise<boolean> => (await surveyRaw(engine.lake.storage)).unseen.length > 0;
  return { status, needsFollowUp: mayFollow && (await hasFiles().catch(() => true)) };
}

/** For input that was still being written, or that came during the run and raised no event. */
export async function followUp(_input: { run: Run }, context: InvocationContext): Promise<null> {
  await requestRun(context, FOLLOW_UP);
  return null;
}

/** Logs a run that could not begin or finish. It opens no engine, since bad settings may be the very fault. */
export async function abortRun({ run, step, fault }: { run: Run; step: string; fault: Fault }): Promise<null> {
  const { storage, records } = await appStorage();
  const failure = protocol.describeFailure(step, errorOf(fault));
  await saveRun(records, { ...startedRecord(run), status: 'failed', finishedAt: failure.at, failures: [failure] });
  await unlock(storage, run.runId);
  return null;
}
