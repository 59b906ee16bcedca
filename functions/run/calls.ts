import type { OrchestrationContext, Task } from 'durable-functions';
import type * as activities from './activities.js';
import { faultOf, type Outcome } from './fault.js';

export type ActivityName = keyof typeof activities;
export type InputOf<Name extends ActivityName> = Parameters<(typeof activities)[Name]>[0];
export type OutputOf<Name extends ActivityName> = Awaited<ReturnType<(typeof activities)[Name]>>;
export type Call = { [Name in ActivityName]: { name: Name; input: InputOf<Name> } }[ActivityName];

/** Code that is replayed: no I/O, clock or randomness. */
export type Replayed<T> = Generator<Task, T, unknown>;

const RETRY_DELAYS_SECONDS = [2, 6, 18];

export function* pause({ df }: OrchestrationContext, seconds: number): Replayed<void> {
  yield df.createTimer(new Date(df.currentUtcDateTime.getTime() + seconds * 1000));
}

export function* call<Name extends ActivityName>(
  context: OrchestrationContext,
  name: Name,
  input: InputOf<Name>,
): Replayed<Outcome<OutputOf<Name>>> {
  const [outcome] = yield* callAll(context, [{ name, input } as Call]);
  return outcome as Outcome<OutputOf<Name>>;
}

/** Runs the calls side by side, retries those with a passing fault, and gives the outcomes in the calls' order. */
export function* callAll(context: OrchestrationContext, calls: readonly Call[]): Replayed<Outcome<unknown>[]> {
  let outcomes = yield* settleAll(context, calls);
  for (const seconds of RETRY_DELAYS_SECONDS) {
    const passing = outcomes.map((outcome) => 'fault' in outcome && !outcome.fault.permanent);
    if (!passing.includes(true)) break;
    yield* pause(context, seconds);
    const retried = yield* settleAll(
      context,
      calls.filter((_call, index) => passing[index]),
    );
    outcomes = outcomes.map((outcome, index) => (passing[index] && retried.shift()) || outcome);
  }
  return outcomes;
}

/** An activity throws only if its worker dies or times out. `Task.all` then gives up at once, and the rest run on. */
function* settleAll({ df }: OrchestrationContext, calls: readonly Call[]): Replayed<Outcome<unknown>[]> {
  const tasks = calls.map(({ name, input }) => df.callActivity(name, input));
  for (const task of [df.Task.all(tasks), ...tasks]) {
    try {
      if (!task.isCompleted && !task.isFaulted) yield task;
    } catch {
      // The task keeps its error.
    }
  }
  return tasks.map((task) => (task.isFaulted ? { fault: faultOf(task.result) } : (task.result as Outcome<unknown>)));
}
