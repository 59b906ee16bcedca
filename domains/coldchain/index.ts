import { z } from 'zod';
import { readSources } from '../../shared/catalog/sources/source-files.js';
import type { ServedDomain } from '../../shared/serve/served-domain.js';
import { generate } from './generate.js';

const folder = new URL('.', import.meta.url);

export const coldchain: ServedDomain = {
  name: 'coldchain',
  title: 'Cold chain',
  description: "Each shipment's status history, and whether its cargo kept its temperature on the road.",
  folder,
  sources: readSources(folder),
  generate,
  pages: async () => (await import('./pages/index.js')).coldchainPages,
  report: async () => (await import('./report.js')).coldchainReport,
  settings: z.strictObject({
    lateUpdates: z
      .enum(['hold', 'splice'])
      .default('hold')
      .describe('An update older than the current version is held as LATE_ARRIVAL, or spliced into its place.'),
    sharedTrucks: z.boolean().default(false).describe('Lets the assignments of one truck overlap.'),
    defaultType: z
      .string()
      .trim()
      .min(1)
      .optional()
      .describe('The shipment type whose range judges a subject that has no other, such as a logger on its own.'),
    holdMinutes: z
      .number()
      .positive()
      .max(7 * 24 * 60)
      .default(120)
      .describe("For how long a reading stands for the temperature, unless its sensor's next one comes sooner."),
    minCoveragePct: z
      .number()
      .min(0)
      .max(100)
      .default(90)
      .describe('With readings for less of its time than this, a subject is INSUFFICIENT_DATA.'),
    deleteSensorFiles: z.boolean().default(true).describe('Deletes sensor files from raw/ once bronze holds them.'),
    pullOverlapMinutes: z
      .int()
      .nonnegative()
      .default(24 * 60)
      .describe('How far behind its cursor a pull from PostgreSQL reads. It must outlast the slowest transaction.'),
  }),
  headline: `
    select
      count(*) filter (verdict = 'FAIL') as "Failed",
      count(*) filter (verdict = 'INSUFFICIENT_DATA') as "Insufficient data",
      count(*) filter (verdict = 'REVIEW') as "To review",
      count(*) filter (verdict = 'NO_RANGE') as "Without a range",
      count(*) filter (verdict = 'PASS') as "Passed",
      count(*) filter (subject_type = 'SHIPMENT') as "Shipments",
      count(*) filter (subject_type = 'LOGGER') as "Loggers on their own"
    from gold.temperature_verdicts`,
};
