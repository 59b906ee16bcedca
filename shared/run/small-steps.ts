import type { Engine } from '../catalog/engine.js';
import { advanceStep, planSteps, type Run, type StepEnd } from './run.js';

/** Past this, handing the rest to other machines is quicker than going on alone. */
const BUDGET_MILLIS = 30_000;

/**
 * Builds the tables that are behind one after another, so that a small run reads each log once. It stops before the
 * first step that has units to share out or meets a fault; the caller then plans again and runs the rest as usual.
 */
export async function runSmallSteps(engine: Engine, run: Run): Promise<{ ends: StepEnd[]; isComplete: boolean }> {
  const deadline = Date.now() + BUDGET_MILLIS;
  const ends: StepEnd[] = [];
  for (const { step } of await planSteps(engine, run)) {
    const started = Date.now();
    const advance = started < deadline && (await advanceStep(engine, run, step, 0).catch(() => undefined));
    if (!advance || 'units' in advance) return { ends, isComplete: false };
    ends.push({ step, startedAt: new Date(started).toISOString(), durationMs: Date.now() - started, ...advance });
  }
  return { ends, isComplete: true };
}
