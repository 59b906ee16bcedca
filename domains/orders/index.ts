import { readSources } from '../../shared/catalog/sources/source-files.js';
import type { ServedDomain } from '../../shared/serve/served-domain.js';
import { generate } from './generate.js';

const folder = new URL('.', import.meta.url);

export const orders: ServedDomain = {
  name: 'orders',
  title: 'Orders',
  description: 'Lateness by warehouse, from what was promised and what was delivered.',
  folder,
  sources: readSources(folder),
  generate,
  pages: async () => (await import('./page.js')).orderPages,
  report: async () => (await import('./report.js')).ordersReport,
  headline: `
    select
      sum(order_count) as "Orders",
      pct(sum(order_count - late_count), sum(order_count + overdue_count)) as "Service level, %",
      sum(overdue_count) as "Overdue",
      pct(sum(late_count), sum(order_count)) as "Late, %",
      ratio(sum(total_delivery_time_delta), sum(order_count)) as "Mean days after the promise",
      sum(total_shipping_cost) as "Shipping cost",
      count(*) as "Warehouses"
    from gold.avg_delivery_time_delta`,
};
