import { app, type HttpRequest, type HttpResponseInit, type InvocationContext } from '@azure/functions';
import * as df from 'durable-functions';
import { recentRuns } from '../shared/steps/run-log.js';
import { appEngine, appStorage } from './host/app-lake.js';
import { orchestrationState } from './run/queue-run.js';
import { DURABLE_CLIENT, requestRun } from './run/request-run.js';

const RUNS_SEARCHED = 200;

async function startRun(request: HttpRequest, context: InvocationContext): Promise<HttpResponseInit> {
  const queued = await requestRun(context, 'http');
  // Durable's own check-status response is not used: its links carry the system key.
  return {
    status: 202,
    headers: { location: new URL(`/api/runs/${queued.runId}`, request.url).href },
    jsonBody: queued,
  };
}

async function showRun(request: HttpRequest, context: InvocationContext): Promise<HttpResponseInit> {
  const { runId = '' } = request.params;
  // Asked first, as a run that ends in between is in the log by then.
  const isLive = /^[\w-]{1,64}$/.test(runId) && (await orchestrationState(df.getClient(context), runId)) === 'live';
  const runs = await recentRuns((await appStorage()).records, RUNS_SEARCHED);
  const run = runs.find((each) => each.runId === runId) ?? (isLive ? { runId, status: 'queued' } : undefined);
  if (run) return { jsonBody: run };
  return { status: 404, jsonBody: { error: `None of the last ${RUNS_SEARCHED} runs has this id.` } };
}

async function showStatus(_request: HttpRequest, context: InvocationContext): Promise<HttpResponseInit> {
  const { lakeStatus } = await import('../shared/serve/status.js');
  return { jsonBody: await lakeStatus(await appEngine(context)) };
}

export function registerHttpRoutes(): void {
  const keyed = { ...DURABLE_CLIENT, authLevel: 'function' } as const;
  app.http('startRun', { ...keyed, methods: ['POST'], route: 'runs', handler: startRun });
  app.http('showRun', { ...keyed, methods: ['GET'], route: 'runs/{runId}', handler: showRun });
  app.http('showStatus', { ...keyed, methods: ['GET'], route: 'status', handler: showStatus });
}
