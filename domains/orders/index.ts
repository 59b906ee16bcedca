import type { Domain } from '../../shared/model/domain.js';
import { generate } from './generate.js';
import { sources } from './sources.js';

export const orders: Domain = {
  name: 'orders',
  title: 'Orders',
  description: 'Lateness by warehouse, from what was promised and what was delivered.',
  folder: new URL('.', import.meta.url),
  sources,
  generate,
  headline: `
    select
      sum(order_count) as "Orders",
      pct(sum(late_count), sum(order_count)) as "Late, %",
      ratio(sum(total_delivery_time_delta), sum(order_count)) as "Mean days after the promise",
      sum(total_shipping_cost) as "Shipping cost",
      count(*) as "Warehouses"
    from gold.avg_delivery_time_delta`,
};
