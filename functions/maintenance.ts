import { app, type InvocationContext } from '@azure/functions';
import * as df from 'durable-functions';
import { appEngine } from './host/app-lake.js';
import { logLine } from './host/log.js';
import { DURABLE_CLIENT } from './run/request-run.js';

const HISTORY_KEPT_MS = 30 * 24 * 60 * 60 * 1000;

/** Durable Functions keeps every orchestration's history for ever. The lake's own run log is not touched. */
async function purgeHistory(context: InvocationContext): Promise<number> {
  const { instancesDeleted } = await df.getClient(context).purgeInstanceHistoryBy({
    createdTimeFrom: new Date(0),
    createdTimeTo: new Date(Date.now() - HISTORY_KEPT_MS),
    runtimeStatus: ['Completed', 'Failed', 'Terminated'] as df.OrchestrationRuntimeStatus[],
  });
  return instancesDeleted;
}

async function maintain(_timer: unknown, context: InvocationContext): Promise<void> {
  const started = Date.now();
  const { maintainLake } = await import('../shared/operate/maintenance/maintain-lake.js');
  const report = await maintainLake(await appEngine(context));
  const historiesPurged = await purgeHistory(context);
  context.log(logLine('maintenance_finished', { report, historiesPurged, durationMs: Date.now() - started }));
  if (report.failures.length > 0) {
    throw new Error(report.failures.map(({ table, error }) => `${table} was not maintained: ${error}`).join('\n'));
  }
}

export function registerMaintenance(): void {
  // Sundays at 02:30 UTC, between two sweeps.
  app.timer('weeklyMaintenance', { ...DURABLE_CLIENT, schedule: '0 30 2 * * 0', handler: maintain });
}
