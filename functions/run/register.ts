import type { InvocationContext } from '@azure/functions';
import * as df from 'durable-functions';
import { logLine } from '../host/log.js';
import type { ActivityName, InputOf } from './calls.js';
import { faultOf, type Outcome } from './fault.js';
import { pipelineRun } from './orchestrator.js';
import { RUN_ORCHESTRATION } from './queue-run.js';
import { DURABLE_CLIENT } from './request-run.js';
import { UPKEEP_ORCHESTRATION, lakeUpkeep } from './upkeep-orchestrator.js';

const ACTIVITY_OPTIONS: Record<ActivityName, Partial<typeof DURABLE_CLIENT>> = {
  beginRun: {},
  runInPlace: {},
  planSteps: {},
  advanceStep: {},
  runUnit: {},
  finishRun: {},
  followUp: DURABLE_CLIENT,
  abortRun: {},
  beginUpkeepTurn: {},
  upkeepTables: {},
  endUpkeepTurn: {},
  finishUpkeep: DURABLE_CLIENT,
};

interface ActivityInput {
  runId?: string;
  run?: { runId: string };
  step?: string;
}

/** The failed-run alert looks for this. It needs neither the engine nor the lake, as either may be the very fault. */
function logAbort({ run, step, fault }: InputOf<'abortRun'>, context: InvocationContext): void {
  const { runId, startedAt } = run;
  const durationMs = Date.now() - Date.parse(startedAt);
  context.error(logLine('step_failed', { runId, step, stage: 'control', error: fault.message }));
  context.log(logLine('run_finished', { runId, status: 'failed', rows: 0, files: 0, refused: 0, durationMs }));
}

async function perform(
  name: ActivityName,
  input: ActivityInput,
  context: InvocationContext,
): Promise<Outcome<unknown>> {
  if (name === 'abortRun') logAbort(input as InputOf<'abortRun'>, context);
  try {
    // Loaded here, so that an instance which only serves triggers starts without the engine.
    const activities = await import('./activities.js');
    return { value: await activities[name](input as never, context) };
  } catch (error) {
    const fault = faultOf(error);
    context.warn(
      logLine('activity_failed', { runId: (input.run ?? input).runId, activity: name, step: input.step, ...fault }),
    );
    return { fault };
  }
}

export function registerRun(): void {
  df.app.orchestration(RUN_ORCHESTRATION, pipelineRun);
  df.app.orchestration(UPKEEP_ORCHESTRATION, lakeUpkeep);
  for (const name of Object.keys(ACTIVITY_OPTIONS) as ActivityName[]) {
    df.app.activity(name, {
      ...ACTIVITY_OPTIONS[name],
      handler: (input: ActivityInput, context) => perform(name, input, context),
    });
  }
}
