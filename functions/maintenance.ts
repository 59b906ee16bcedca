import { app } from '@azure/functions';
import { appEngine } from './app-lake.js';
import { logLine } from './log.js';

export function registerMaintenance(): void {
  app.timer('weeklyMaintenance', {
    // Sundays at 02:30 UTC, between two sweeps.
    schedule: '0 30 2 * * 0',
    async handler(_timer, context) {
      const started = Date.now();
      const { maintainLake } = await import('../shared/maintenance/maintain-lake.js');
      const report = await maintainLake(await appEngine(context));
      context.log(logLine('maintenance_finished', { report, durationMs: Date.now() - started }));
      if (report.failures.length > 0) {
        throw new Error(report.failures.map(({ table, error }) => `${table} was not maintained: ${error}`).join('\n'));
      }
    },
  });
}
