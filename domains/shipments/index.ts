import { z } from 'zod';
import { readSources } from '../../shared/catalog/sources/source-files.js';
import type { ServedDomain } from '../../shared/serve/served-domain.js';
import { generate } from './generate.js';

const folder = new URL('.', import.meta.url);

export const shipments: ServedDomain = {
  name: 'shipments',
  title: 'Shipments',
  description: 'Service level, spend and delivery forecasts, from daily shipment extracts and scan events.',
  folder,
  sources: readSources(folder),
  generate,
  pages: async () => (await import('./pages/index.js')).shipmentPages,
  report: async () => (await import('./report.js')).shipmentsReport,
  settings: z.strictObject({
    outlierFactor: z
      .number()
      .positive()
      .default(10)
      .describe("A cost above this many times its file's median is an outlier."),
    maxCost: z.number().positive().optional().describe('A cost above this is an outlier, whatever its file holds.'),
    defaultSlaDays: z.int().nonnegative().default(3).describe('The promised days of a carrier that states none.'),
    weekend: z
      .array(z.enum(['MON', 'TUE', 'WED', 'THU', 'FRI', 'SAT', 'SUN']))
      .max(6)
      .default(['SAT', 'SUN'])
      .describe('The days that a contract in working days does not count.'),
    riskThreshold: z
      .number()
      .min(0)
      .max(1)
      .default(0.5)
      .describe('An open shipment is at risk if its chance of being late is at least this.'),
    onTimeTargetPct: z
      .number()
      .min(0)
      .max(100)
      .default(90)
      .describe('A month below this on-time rate misses its target.'),
  }),
  headline: `
    select
      service_level_pct as "Service level, %",
      unknown_count as "Of unknown outcome, left out",
      concat_ws(' ', format('{:,.2f}', spend), currency) as "Spend",
      shipment_count as "Shipments",
      overdue_count as "Overdue",
      quarantined_count as "Rows in quarantine"
    from gold.shipment_coverage`,
};
