import type { SampleOptions } from '../../shared/catalog/models/domain.js';
import { writeSampleFile } from '../../shared/catalog/samples.js';
import type { Session } from '../../shared/lake/sql/session.js';

const FIRST_DAY = '2025-07-01';
const DEFAULT_DAYS = 184;
const DEFAULT_ORDERS_PER_DAY = 15;

const COUNTRIES = `[
  'United States', 'India', 'Germany', 'Brazil', 'Mexico', 'France', 'Australia', 'China', 'United Kingdom', 'Nigeria',
  'Indonesia', 'South Africa', 'Canada', 'Spain', 'Japan', 'Egypt', 'Argentina', 'Kenya', 'Vietnam', 'Côte d''Ivoire'
]`;

function ordersSql(rows: number, days: number): string {
  return `
    select
      n,
      100000 + n as order_id,
      date '${FIRST_DAY}' + (n * ${days} // ${rows})::int as order_date,
      1 + floor(pow(chance(n, 'country'), 1.7) * len(${COUNTRIES}))::int as country,
      ${COUNTRIES}[country] as order_country,
      pick([1, 1, 1, 2, 2, 3], n, 'mode') as mode,
      order_date + [8, 5, 3][mode] as expected,
      floor(pow(chance(n, 'delay'), 2) * (3.6 + country * 7 % 6))::int - 2 as delta,
      1 + floor(chance(n, 'category') * 6)::int as category,
      1 + floor(pow(chance(n, 'quantity'), 2) * 5)::int as quantity,
      chance(n, 'fault') as fault
    from range(${rows}) as numbers(n)`;
}

const FILES = {
  'order_info.csv': `
    select
      order_id, order_date, expected as expected_delivery_date,
      if(fault < 0.02, null, order_country) as order_country,
      ['Footwear', 'Outerwear', 'Cameras', 'Audio', 'Camping', 'Cycling'][category] as category_name,
      ['Apparel', 'Technology', 'Outdoors'][(category + 1) // 2] as department_name,
      quantity as order_item_quantity
    from orders order by n`,
  'logistics_info.csv': `
    select
      order_id,
      if(fault between 0.02 and 0.023, null, expected + delta) as actual_delivery_date,
      if(fault between 0.03 and 0.04, null, (6 + 9 * mode + 3 * quantity + country) * (0.8 + 0.4 * chance(n, 'cost')))::decimal(10, 2) as shipping_cost,
      ['Standard Class', 'Second Class', 'First Class'][mode] as shipping_mode,
      'COMPLETE' as order_status,
      order_country,
      1 + floor(chance(n, 'customer') * 900)::int as customer_id,
      pick(['Consumer', 'Consumer', 'Corporate', 'Home Office'], customer_id, 'segment') as customer_segment,
      category as category_id
    from orders where fault < 0.98 order by n`,
};

/** Orders to twenty countries. Some are still on their way, and a few lack a country, a cost or a delivery date. */
export async function generate(session: Session, options: SampleOptions): Promise<void> {
  const { days = DEFAULT_DAYS, rows = days * DEFAULT_ORDERS_PER_DAY } = options;
  await session.defineTable('orders', ordersSql(rows, days));
  for (const [name, sql] of Object.entries(FILES)) await writeSampleFile(session, options, name, sql);
}
