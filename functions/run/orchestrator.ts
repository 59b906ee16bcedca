import type { OrchestrationContext } from 'durable-functions';
import type { Run } from '../../shared/run/run.js';
import type { Ended } from './activities.js';
import { call, pause, type Replayed } from './calls.js';
import { errorOf, type Fault } from './fault.js';
import type { RunRequest } from './queue-run.js';
import { runSteps } from './steps.js';

/** Lets the rest of a burst of files arrive. */
const GATHER_SECONDS = 2;
const LONGEST_LOCK_POLL_SECONDS = 10;

/** One run: the lock, intake, the tables that are behind, reconciliation. */
export function* pipelineRun(context: OrchestrationContext): Replayed<{ runId: string; status: string }> {
  const { run, intake } = yield* begin(context, context.df.getInput<RunRequest>());
  const ends = yield* runSteps(context, run, [{ step: intake, after: [] }]);
  ends.push(...(yield* buildTables(context, run)));

  const finished = yield* call(context, 'finishRun', { run, ends });
  if ('fault' in finished) return yield* abort(context, run, 'finish', finished.fault);
  if (finished.value.needsFollowUp) yield* call(context, 'followUp', { run });
  return { runId: run.runId, status: finished.value.status };
}

function* begin(context: OrchestrationContext, request: RunRequest): Replayed<{ run: Run; intake: string }> {
  for (let seconds = GATHER_SECONDS; ; seconds = Math.min(seconds + 1, LONGEST_LOCK_POLL_SECONDS)) {
    yield* pause(context, seconds);
    const begun = yield* call(context, 'beginRun', request);
    if ('fault' in begun) {
      const run = { ...request, startedAt: context.df.currentUtcDateTime.toISOString(), rebuild: [] };
      return yield* abort(context, run, 'begin', begun.fault);
    }
    if (begun.value) return begun.value;
  }
}

function* buildTables(context: OrchestrationContext, run: Run): Replayed<Ended[]> {
  const startedAt = context.df.currentUtcDateTime.toISOString();
  const planned = yield* call(context, 'planSteps', { run });
  if ('fault' in planned) return [{ step: 'plan', startedAt, durationMs: 0, fault: planned.fault }];
  return yield* runSteps(context, run, planned.value);
}

function* abort(context: OrchestrationContext, run: Run, step: string, fault: Fault): Replayed<never> {
  yield* call(context, 'abortRun', { run, step, fault });
  throw errorOf(fault);
}
