import type { OrchestrationContext } from 'durable-functions';
import type { Run } from '../../shared/run/run.js';
import type { Ended, Summary } from './activities.js';
import { call, pause, type Replayed } from './calls.js';
import { errorOf, type Fault } from './fault.js';
import type { RunRequest } from './queue-run.js';
import { runSteps } from './steps.js';

/** Lets the rest of a burst of files arrive. */
const GATHER_SECONDS = 2;
const LONGEST_LOCK_POLL_SECONDS = 10;
const SMALL_RUN_ROWS = 50_000;

/** One run: the lock, intake, the tables that are behind, reconciliation. */
export function* pipelineRun(context: OrchestrationContext): Replayed<{ runId: string; status: string }> {
  const { run, intake } = yield* begin(context, context.df.getInput<RunRequest>());
  const ends = yield* runSteps(context, run, [{ step: intake, after: [] }]);
  const { status, needsFollowUp } = yield* complete(context, run, ends);
  if (needsFollowUp) yield* call(context, 'followUp', { run });
  return { runId: run.runId, status };
}

function* complete(context: OrchestrationContext, run: Run, intake: Ended[]): Replayed<Summary> {
  const ends = [...intake];
  // A live feed starts many small runs, in which an activity for each table would cost more than the work.
  if (run.trigger === 'events' && ends.every(({ result }) => result && result.rows <= SMALL_RUN_ROWS)) {
    const inPlace = yield* call(context, 'runInPlace', { run, ends: intake });
    if ('value' in inPlace && inPlace.value.summary) return inPlace.value.summary;
    if ('value' in inPlace) ends.push(...inPlace.value.ends);
  }
  ends.push(...(yield* buildTables(context, run)));
  const finished = yield* call(context, 'finishRun', { run, ends });
  return 'fault' in finished ? yield* abort(context, run, 'finish', finished.fault) : finished.value;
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
