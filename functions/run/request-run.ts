import type { InvocationContext } from '@azure/functions';
import * as df from 'durable-functions';
import { appStorage } from '../host/app-lake.js';
import { logLine } from '../host/log.js';
import { queueRun, type QueuedRun } from './queue-run.js';

/** Spread this into the options of every function that calls `requestRun`. */
export const DURABLE_CLIENT = { extraInputs: [df.input.durableClient()] };

/** Starts a run, or joins the one that is queued. Either way, that run sees whatever was stored before this call. */
export async function requestRun(context: InvocationContext, trigger: string, facts: object = {}): Promise<QueuedRun> {
  const queued = await queueRun((await appStorage()).storage, df.getClient(context), trigger);
  context.log(logLine('run_requested', { ...queued, trigger, ...facts }));
  return queued;
}
