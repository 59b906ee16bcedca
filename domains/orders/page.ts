import {
  choice,
  count,
  date,
  dateRange,
  days,
  money,
  percent,
  text,
} from '../../shared/serve/dashboard/layout/fields.js';
import type { Dataset, DomainPages, Drill, Page, Panel } from '../../shared/serve/dashboard/layout/page.js';
import type { Field } from '../../shared/serve/dashboard/layout/protocol.js';

const FACT = 'gold.staging_logistics_fact';
const UNDELIVERED = 'gold.undelivered_orders';
const WAREHOUSES = 'gold.avg_delivery_time_delta';
/** Under this many orders, one late order would decide the ranking by share. */
const FEWEST_ORDERS = 10;

/** Warehouses are named after their country, so the id tells apart those that share one. */
const NAMES = `(
  select warehouse_id,
    warehouse_name || if(count(*) over (partition by warehouse_name) > 1, ' (' || warehouse_id || ')', '') as warehouse
  from ${WAREHOUSES}
)`;

const BY_PROMISE = { date: 'expected_delivery_date', warehouse: 'warehouse_id' };
const orders: Dataset = { sql: `from ${FACT}`, filters: { ...BY_PROMISE, mode: 'shipping_mode' } };
const undelivered: Dataset = { sql: `from ${UNDELIVERED}`, filters: BY_PROMISE };
const warehouses: Dataset = [
  { sql: `from ${WAREHOUSES} where order_count > 0` },
  { model: WAREHOUSES, inputs: { [FACT]: orders, [UNDELIVERED]: { sql: `from ${UNDELIVERED} where false` } } },
];
/** An order has no shipping mode until it is delivered, so that filter would hide every overdue one. */
const service: Dataset = [
  { sql: `from ${WAREHOUSES}` },
  { model: WAREHOUSES, inputs: { [FACT]: { sql: `from ${FACT}`, filters: BY_PROMISE }, [UNDELIVERED]: undelivered } },
];

const warehouse = text('warehouse', 'Warehouse');
const orderCount = count('order_count', 'Delivered orders');
const lateCount = count('late_count', 'Late orders');
const lateShare = percent('late_pct', 'Late share');
const meanDelta = days('avg_delivery_time_delta', 'Mean delay');
const totalCost = money('total_shipping_cost', 'Shipping cost');
const serviceLevel = percent('service_level_pct', 'Service level');
const overdueCount = count('overdue_count', 'Overdue orders');
const measures = [orderCount, lateCount, lateShare, meanDelta, totalCost];

const orderRows: Panel = {
  id: 'orders',
  title: 'Orders, the costliest first',
  width: 'full',
  from: orders,
  sql: `select *, if(is_late_delivery, 'bad', null) as tone from data join ${NAMES} using (warehouse_id)
    order by shipping_cost desc, order_id`,
  view: {
    kind: 'table',
    fields: [
      text('order_id', 'Order'),
      warehouse,
      date('expected_delivery_date', 'Expected'),
      date('actual_delivery_date', 'Delivered'),
      count('delivery_time_delta_days', 'Delay', { unit: 'days', tone: 'tone' }),
      money('shipping_cost', 'Shipping cost'),
    ],
  },
};

function toOrders(keys: Drill['keys']): Drill {
  return { title: 'Orders', keys, panels: [orderRows] };
}

function topTen(id: string, title: string, subtitle: string, value: Field, where = 'true'): Panel {
  return {
    id,
    title,
    subtitle,
    width: 'third',
    from: warehouses,
    sql: `from data join ${NAMES} using (warehouse_id) where ${value.key} is not null and ${where}
      order by ${value.key} desc, warehouse_id limit 10`,
    view: { kind: 'ranking', name: warehouse, value },
    extra: measures.filter((field) => field !== value),
    drill: toOrders({ warehouse: 'warehouse_id' }),
  };
}

const serviceTotals: Panel = {
  id: 'service',
  title: 'Order service',
  from: service,
  sql: `select sum(order_count) as order_count, sum(late_count) as late_count, sum(overdue_count) as overdue_count,
      pct(sum(order_count - late_count), sum(order_count + overdue_count)) as service_level_pct,
      'Not late, of delivered and overdue' as formula, sum(open_count) as open_count,
      'Undelivered on ' || (select strftime(max(as_of_date), '%-d %b %Y') from ${UNDELIVERED}) as as_of
    from data`,
  view: {
    kind: 'tiles',
    fields: [
      { ...serviceLevel, note: 'formula' },
      orderCount,
      lateCount,
      { ...overdueCount, note: 'as_of' },
      count('open_count', 'Not yet due'),
    ],
  },
};

const totals: Panel = {
  section: 'Delivered orders',
  id: 'totals',
  title: 'Order lateness',
  from: warehouses,
  sql: `select sum(order_count) as order_count, sum(late_count) as late_count, sum(total_shipping_cost) as total_shipping_cost,
      printf('%.1f%% of the orders', pct(sum(late_count), sum(order_count))) as share,
      ratio(sum(total_delivery_time_delta), sum(order_count)) as avg_delivery_time_delta, 'Below zero is early' as sign,
      ratio(sum(total_shipping_cost), sum(priced_count)) as mean_cost, 'Of the orders with a cost' as priced
    from data`,
  view: {
    kind: 'tiles',
    fields: [
      orderCount,
      { ...lateCount, note: 'share' },
      { ...meanDelta, note: 'sign' },
      totalCost,
      money('mean_cost', 'Mean shipping cost', { note: 'priced' }),
    ],
  },
};

const page: Page = {
  id: 'orders',
  title: 'Order lateness',
  description: 'Which warehouses deliver after the expected day or not at all, and at what cost.',
  dates: dateRange(
    'Expected delivery',
    `(from ${FACT} union all by name from ${UNDELIVERED})`,
    'expected_delivery_date',
  ),
  filters: [
    choice('warehouse', 'Warehouse', NAMES, 'warehouse_id', 'warehouse'),
    choice('mode', 'Shipping mode', FACT, 'shipping_mode'),
  ],
  panels: [
    serviceTotals,
    {
      id: 'levels',
      title: 'Service level by warehouse',
      subtitle: 'The lowest first',
      from: service,
      sql: `from data join ${NAMES} using (warehouse_id) order by service_level_pct, overdue_count desc, warehouse_id`,
      view: {
        kind: 'table',
        fields: [
          warehouse,
          serviceLevel,
          { ...orderCount, label: 'Delivered' },
          { ...lateCount, label: 'Late' },
          { ...overdueCount, label: 'Overdue' },
        ],
      },
    },
    {
      id: 'overdue',
      title: 'Overdue orders',
      subtitle: 'The longest overdue first',
      empty: 'No order is overdue.',
      from: undelivered,
      sql: `from data join ${NAMES} using (warehouse_id) where is_overdue order by days_overdue desc, order_id`,
      view: {
        kind: 'table',
        fields: [
          text('order_id', 'Order'),
          warehouse,
          date('expected_delivery_date', 'Expected'),
          count('days_overdue', 'Overdue by', { unit: 'days' }),
        ],
      },
    },
    totals,
    topTen('late', 'Most late orders', 'The top ten warehouses', lateCount),
    topTen(
      'share',
      'Highest late share',
      `Of those with ${FEWEST_ORDERS} orders or more`,
      lateShare,
      `order_count >= ${FEWEST_ORDERS}`,
    ),
    topTen('cost', 'Highest shipping cost', 'The top ten warehouses', totalCost),
    {
      ...topTen('map', 'The ten busiest warehouses', 'A larger circle has more orders', orderCount),
      width: 'full',
      view: { kind: 'countries', name: warehouse, country: 'warehouse_name', value: orderCount },
    },
    { ...orderRows, id: 'costliest', title: 'The ten costliest orders', sql: `${orderRows.sql} limit 10` },
    {
      id: 'warehouses',
      title: 'All warehouses',
      subtitle: 'A delay below zero is early',
      width: 'full',
      from: warehouses,
      sql: `from data join ${NAMES} using (warehouse_id) order by order_count desc, warehouse_id`,
      view: { kind: 'table', fields: [warehouse, ...measures] },
      drill: toOrders({ warehouse: 'warehouse_id' }),
    },
  ],
};

export const orderPages: DomainPages = {
  domain: 'orders',
  pages: [page],
  headline: { ...serviceTotals, subtitle: 'All dates' },
  findings: [
    `select 'warn' as tone, 'Orders are overdue' as finding, 'orders' as page,
       printf('%d with no delivery, the oldest by %d days', count(*), max(days_overdue)) as detail
     from ${UNDELIVERED} where is_overdue having count(*) > 0`,
  ],
};
