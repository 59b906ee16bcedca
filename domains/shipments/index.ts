import { z } from 'zod';
import { readSources } from '../../shared/catalog/sources/source-files.js';
import type { ServedDomain } from '../../shared/serve/served-domain.js';
import { generate } from './generate.js';

const folder = new URL('.', import.meta.url);

export const shipments: ServedDomain = {
  name: 'shipments',
  title: 'Shipments',
  description: 'Cost governance and delivery performance, from daily shipment extracts and scan events.',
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
      sum(shipment_count) as "Shipments",
      sum(total_cost) as "Total cost",
      pct(sum(on_time_count), sum(timed_count)) as "On time, %",
      ratio(sum(total_delivery_days), sum(timed_count)) as "Mean days to deliver",
      (select sum(total_records - minor_records) from gold.agg_dq_daily) as "Rows in quarantine"
    from gold.agg_monthly_kpi`,
};
