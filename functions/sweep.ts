import { app, type InvocationContext } from '@azure/functions';
import { POSTGRES_SETTING } from '../shared/ingest/postgres/connection.js';
import { appEngine } from './host/app-lake.js';
import { logLine } from './host/log.js';
import { DURABLE_CLIENT, requestRun } from './run/request-run.js';

async function pullDatabase(context: InvocationContext): Promise<void> {
  const [{ pullIfConfigured }, { coldchainDatabase }] = await Promise.all([
    import('../shared/ingest/postgres/pull.js'),
    import('../domains/coldchain/database.js'),
  ]);
  const report = await pullIfConfigured(await appEngine(context), coldchainDatabase);
  if (report) context[report.warnings.length > 0 ? 'warn' : 'log'](logLine('database_pulled', report));
}

/** Runs even with nothing in `raw/`: a failed table may be behind, and a missing daily file must raise its alert. */
async function sweep(_timer: unknown, context: InvocationContext): Promise<void> {
  try {
    if (process.env[POSTGRES_SETTING]) await pullDatabase(context);
  } finally {
    // A database that is down fails this invocation, but must not hold up the files.
    await requestRun(context, 'timer');
  }
}

export function registerSweep(): void {
  app.timer('hourlySweep', { ...DURABLE_CLIENT, schedule: '0 0 * * * *', handler: sweep });
}
