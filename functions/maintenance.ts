import { randomUUID } from 'node:crypto';
import { app, type InvocationContext } from '@azure/functions';
import * as df from 'durable-functions';
import type { UpkeepProgress } from '../shared/operate/maintenance/upkeep-report.js';
import { appEngine } from './host/app-lake.js';
import { logLine } from './host/log.js';
import { DURABLE_CLIENT } from './run/request-run.js';
import { UPKEEP_ORCHESTRATION, assertMaintained, type UpkeepRequest } from './run/upkeep-orchestrator.js';

/** A quiet lake is done in this one turn, and is spared an activity for each of its tables. */
async function firstTurn(owner: string, context: InvocationContext): Promise<UpkeepProgress> {
  const [{ beginUpkeepTurn, upkeepTables, endUpkeepTurn }, { tablesToMaintain }] = await Promise.all([
    import('./run/upkeep-activities.js'),
    import('../shared/operate/maintenance/maintain-lake.js'),
  ]);
  const tables = await tablesToMaintain(await appEngine(context, owner));
  if (tables.length === 0) return { tables: [], failures: [], unfinished: [] };
  try {
    const deadline = await beginUpkeepTurn({ owner }, context);
    if (deadline === null) return { tables: [], failures: [], unfinished: tables };
    return await upkeepTables({ owner, tables, deadline }, context);
  } finally {
    await endUpkeepTurn({ owner });
  }
}

async function maintain(_timer: unknown, context: InvocationContext): Promise<void> {
  const [owner, startedAt] = [`upkeep-${randomUUID()}`, Date.now()];
  const input: UpkeepRequest = { owner, startedAt, ...(await firstTurn(owner, context)) };
  if (input.unfinished.length > 0) {
    await df.getClient(context).startNew(UPKEEP_ORCHESTRATION, { instanceId: owner, input });
    context.log(logLine('maintenance_fanned_out', { instanceId: owner, tables: input.unfinished.length }));
    return;
  }
  const { finishUpkeep } = await import('./run/upkeep-activities.js');
  await finishUpkeep(input, context);
  assertMaintained(input);
}

export function registerMaintenance(): void {
  // Sundays at 02:30 UTC, between two sweeps.
  app.timer('weeklyMaintenance', { ...DURABLE_CLIENT, schedule: '0 30 2 * * 0', handler: maintain });
}
