import type { InvocationContext } from '@azure/functions';
import * as df from 'durable-functions';
import { logLine } from '../host/log.js';
import type { ActivityName } from './calls.js';
import { faultOf, type Outcome } from './fault.js';
import { pipelineRun } from './orchestrator.js';
import { RUN_ORCHESTRATION } from './queue-run.js';
import { DURABLE_CLIENT } from './request-run.js';

const ACTIVITY_OPTIONS: Record<ActivityName, Partial<typeof DURABLE_CLIENT>> = {
  beginRun: {},
  runInPlace: {},
  planSteps: {},
  advanceStep: {},
  runUnit: {},
  finishRun: {},
  followUp: DURABLE_CLIENT,
  abortRun: {},
};

interface ActivityInput {
  runId?: string;
  run?: { runId: string };
  step?: string;
}

async function perform(
  name: ActivityName,
  input: ActivityInput,
  context: InvocationContext,
): Promise<Outcome<unknown>> {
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
  for (const name of Object.keys(ACTIVITY_OPTIONS) as ActivityName[]) {
    df.app.activity(name, {
      ...ACTIVITY_OPTIONS[name],
      handler: (input: ActivityInput, context) => perform(name, input, context),
    });
  }
}
