import type { OrchestrationContext } from 'durable-functions';
import type { Advance, PlannedStep, Run } from '../../shared/run/run.js';
import type { Ended } from './activities.js';
import { callAll, type Call, type Replayed } from './calls.js';
import type { Outcome } from './fault.js';

type Planned = Pick<PlannedStep, 'step' | 'after'>;

interface Active {
  step: string;
  startedAt: Date;
  round: number;
  /** Of this round, still to run. At zero the step is to be advanced. */
  units: number;
}

/**
 * Runs steps in waves: each wave holds every call that can be made now, of every table. A step starts in the wave after
 * the last that it waits for. `planned` is in an order that can be run.
 */
export function* runSteps(context: OrchestrationContext, run: Run, planned: readonly Planned[]): Replayed<Ended[]> {
  const ends = new Map<string, Ended>();
  const active = new Map<string, Active>();
  const now = (): Date => context.df.currentUtcDateTime;
  const end = (step: string, startedAt: Date, how: Pick<Ended, 'result' | 'fault'>): void => {
    ends.set(step, {
      step,
      startedAt: startedAt.toISOString(),
      durationMs: now().getTime() - startedAt.getTime(),
      ...how,
    });
    active.delete(step);
  };

  for (;;) {
    for (const { step, after } of planned) {
      if (ends.has(step) || active.has(step) || !after.every((name) => ends.has(name))) continue;
      if (after.every((name) => ends.get(name)?.result))
        active.set(step, { step, startedAt: now(), round: 0, units: 0 });
      else end(step, now(), {});
    }
    if (active.size === 0) return [...ends.values()];

    const wave = [...active.values()].map((state) => ({ state, calls: callsOf(run, state) }));
    const outcomes = yield* callAll(
      context,
      wave.flatMap(({ calls }) => calls),
    );
    for (const { state, calls } of wave) {
      const how = takeOutcomes(state, outcomes.splice(0, calls.length));
      if (how) end(state.step, state.startedAt, how);
    }
  }
}

function callsOf(run: Run, { step, round, units }: Active): Call[] {
  if (units === 0) return [{ name: 'advanceStep', input: { run, step, round } }];
  return Array.from({ length: units }, (_unit, index) => ({ name: 'runUnit', input: { run, step, round, index } }));
}

/** Moves the step on, or says how it ended. */
function takeOutcomes(state: Active, outcomes: Outcome<unknown>[]): Pick<Ended, 'result' | 'fault'> | undefined {
  const failed = outcomes.find((outcome) => 'fault' in outcome);
  if (failed) return failed;
  if (state.units === 0) {
    const advance = (outcomes[0] as { value: Advance }).value;
    if ('result' in advance) return advance;
    state.units = advance.units;
  } else {
    state.units = 0;
  }
  if (state.units === 0) state.round++;
  return undefined;
}
