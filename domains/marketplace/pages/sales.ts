import { count, countText, days, number, percent, text } from '../../../shared/serve/dashboard/layout/fields.js';
import type { Dataset, Page, Panel } from '../../../shared/serve/dashboard/layout/page.js';
import { BY_MONTH, cancelled, dates, delivery, monthly, onTime, orderCount, overall, purchaseMonth } from './data.js';
import { overdue, rating, revenue, serviceLevel, stateFilter, toItems, toOrders } from './data.js';

const FEWEST_ORDERS = 10;

const sales: Dataset = { sql: 'from gold.marketplace_sales', filters: { ...BY_MONTH, state: 'customer_state' } };
const retention: Dataset = { sql: 'from gold.customer_retention', filters: BY_MONTH };
const itemCount = count('item_count', 'Items');
const deliveryDays = days('avg_delivery_days', 'Mean delivery time');

export const totals: Panel = {
  id: 'totals',
  title: 'Marketplace',
  from: overall,
  sql: `select *, printf('%.1f%% cancelled', cancellation_pct) as cancellations,
      ${countText('overdue_orders')} || ' overdue count against it' as overdue, 'Delivered by the estimated day' as rule
    from data`,
  view: {
    kind: 'tiles',
    fields: [
      revenue,
      { ...orderCount, note: 'cancellations' },
      { ...serviceLevel, note: 'overdue' },
      { ...onTime, note: 'rule' },
      deliveryDays,
      rating,
    ],
  },
};

function topRevenue(id: string, title: string, name: string, label: string, keys: Record<string, string>): Panel {
  return {
    id,
    title,
    subtitle: 'The top ten by revenue',
    width: 'third',
    from: sales,
    sql: `select ${Object.values(keys).join(', ')}, ${name} as name, sum(revenue) as revenue, sum(item_count) as item_count
      from data group by all order by revenue desc, name limit 10`,
    view: { kind: 'ranking', name: text('name', label), value: revenue },
    extra: [itemCount],
    drill: toItems(keys),
  };
}

/** A month of one or two orders would set the scale for all the others. */
function monthsWithEnough(orders: string, ...measures: string[]): string {
  const shown = measures.map((measure) => `if(${orders} >= ${FEWEST_ORDERS}, ${measure}, null) as ${measure}`);
  return `select * replace (${shown.join(', ')}) from data order by month_start`;
}

const byMonth = { from: monthly, sql: 'from data order by month_start', drill: toOrders({ month: 'month_start' }) };

export const salesPage: Page = {
  id: 'marketplace',
  title: 'Marketplace',
  description: 'Sales, delivery and retention. Revenue is the item prices of orders that were not cancelled.',
  dates,
  filters: [stateFilter],
  panels: [
    totals,
    {
      ...byMonth,
      id: 'revenue',
      section: 'Sales',
      title: 'Revenue by month',
      width: 'full',
      view: { kind: 'trend', x: purchaseMonth, series: [revenue] },
      extra: [orderCount, cancelled],
    },
    topRevenue('categories', 'Categories', `replace(category, '_', ' ')`, 'Category', { category: 'category' }),
    topRevenue('states', 'States', 'customer_state', 'State', { state: 'customer_state' }),
    topRevenue('cities', 'Cities', `customer_city || ', ' || customer_state`, 'City', {
      city: 'customer_city',
      state: 'customer_state',
    }),
    {
      ...byMonth,
      id: 'punctuality',
      sql: monthsWithEnough('timed_orders + overdue_orders', onTime.key, serviceLevel.key),
      section: 'Delivery',
      title: 'On time by month',
      subtitle: `Months with ${FEWEST_ORDERS} orders or more delivered or overdue`,
      width: 'third',
      view: {
        kind: 'trend',
        x: purchaseMonth,
        series: [
          { ...onTime, mark: 'line' },
          { ...serviceLevel, mark: 'line' },
          percent('on_time_target_pct', 'Target', { mark: 'guide' }),
        ],
      },
      extra: [
        count('timed_orders', 'Delivered orders'),
        overdue,
        deliveryDays,
        days('avg_late_days', 'Mean delay of late orders'),
      ],
    },
    {
      ...byMonth,
      id: 'rating',
      sql: monthsWithEnough('reviewed_orders', rating.key),
      title: 'Rating by month',
      subtitle: `Out of 5. Months with ${FEWEST_ORDERS} reviews or more`,
      width: 'third',
      view: {
        kind: 'trend',
        x: purchaseMonth,
        series: [{ ...rating, mark: 'line' }, number('review_target', 'Target', { mark: 'guide' })],
      },
      extra: [count('reviewed_orders', 'Reviewed orders')],
    },
    {
      id: 'slowest',
      title: 'Slowest states',
      subtitle: 'Mean time from purchase to delivery',
      width: 'third',
      from: delivery,
      sql: `select customer_state, ratio(sum(total_delivery_days), sum(dated_orders)) as avg_delivery_days,
          pct(sum(on_time_by_day_orders), sum(timed_orders)) as on_time_by_day_pct, sum(total_orders) as total_orders
        from data group by all order by avg_delivery_days desc, customer_state limit 9`,
      view: { kind: 'ranking', name: text('customer_state', 'State'), value: deliveryDays },
      extra: [onTime, orderCount],
      drill: toOrders({ state: 'customer_state' }),
    },
    {
      id: 'loyalty',
      section: 'Retention',
      title: 'Customers, by the month of their first order',
      from: retention,
      sql: `select sum(new_customers) as customers, pct(sum(cohort_repeat_customers), customers) as repeat_pct,
          pct(sum(second_purchase_customers), customers) as soon_pct, pct(sum(inactive_customers), customers) as inactive_pct,
          'Within 30 days, by default' as soon_note, 'No order for 90 days, by default' as inactive_note
        from data`,
      view: {
        kind: 'tiles',
        fields: [
          count('customers', 'New customers'),
          percent('repeat_pct', 'Have bought again'),
          percent('soon_pct', 'Soon bought again', { note: 'soon_note' }),
          percent('inactive_pct', 'Now inactive', { note: 'inactive_note' }),
        ],
      },
    },
    {
      id: 'customers',
      title: 'New and returning customers',
      subtitle: 'Those who ordered in each month. Cancelled and unavailable orders do not count',
      from: retention,
      sql: 'from data order by month_start',
      view: {
        kind: 'trend',
        x: purchaseMonth,
        stacked: true,
        series: [count('new_customers', 'New'), count('returning_customers', 'Returning')],
      },
      extra: [
        percent('second_purchase_pct', 'New ones who soon bought again'),
        percent('inactive_pct', 'New ones now inactive'),
      ],
    },
    {
      id: 'cohorts',
      title: 'Cohorts',
      subtitle: "Share of a month's new customers who order 1, 2, 3… months later",
      empty: 'This needs orders from two months or more.',
      from: { sql: 'from gold.customer_cohorts', filters: { months: 'cohort_month' } },
      sql: `from data where months_since_first between 1 and 12
        qualify dense_rank() over (order by cohort_month desc) <= 12 order by cohort_month, months_since_first`,
      view: {
        kind: 'heatmap',
        x: count('months_since_first', 'Months later'),
        y: { ...purchaseMonth, key: 'cohort_month', label: 'First order' },
        value: percent('retention_pct', 'Ordered again'),
      },
      extra: [count('cohort_size', 'Customers in the cohort')],
    },
  ],
};
