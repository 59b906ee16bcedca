import { app } from '@azure/functions';
import { DURABLE_CLIENT, requestRun } from './request-run.js';

/** Runs even with nothing in `raw/`: a failed table may be behind, and a missing daily file must raise its alert. */
export function registerSweep(): void {
  app.timer('hourlySweep', {
    ...DURABLE_CLIENT,
    schedule: '0 0 * * * *',
    handler: async (_timer, context) => void (await requestRun(context, 'timer')),
  });
}
