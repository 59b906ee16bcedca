import {
  choice,
  count,
  date,
  dateRange,
  days,
  money,
  month,
  number,
  percent,
  text,
} from '../../../shared/serve/dashboard/layout/fields.js';
import type { Dataset, Drill } from '../../../shared/serve/dashboard/layout/page.js';

const DELIVERY = 'gold.marketplace_delivery';
const STATE = `coalesce(customer_state, 'unknown')`;

/** The marketplace's tables are by month, so every panel takes the whole months that the dates touch. */
export const BY_MONTH = { months: 'month_start' };
export const dates = dateRange('Purchase (whole months)', 'gold.fact_orders', 'purchase_date');
export const stateFilter = choice('state', 'Customer state', DELIVERY, 'customer_state');

export const delivery: Dataset = { sql: `from ${DELIVERY}`, filters: { ...BY_MONTH, state: 'customer_state' } };
export const overall: Dataset = { model: 'gold.marketplace_kpi', inputs: { [DELIVERY]: delivery } };
export const monthly: Dataset = { model: 'gold.marketplace_monthly', inputs: { [DELIVERY]: delivery } };
export const orders: Dataset = { sql: 'from gold.fact_orders', filters: { ...BY_MONTH, state: STATE } };

export const purchaseMonth = month('month_start', 'Month');
export const revenue = money('revenue', 'Revenue');
export const orderCount = count('total_orders', 'Orders');
export const onTime = percent('on_time_by_day_pct', 'On time');
export const serviceLevel = percent('service_level_pct', 'Service level');
export const overdue = count('overdue_orders', 'Overdue');
export const rating = number('avg_review_score', 'Rating', { unit: 'stars', digits: 2 });
export const cancelled = percent('cancellation_pct', 'Cancelled');

const ordered = [text('order_id', 'Order'), date('purchase_date', 'Bought'), text('order_status', 'Status')];
const place = [text('customer_city', 'City'), text('customer_state', 'State')];

export function toOrders(keys: Drill['keys'], from = orders): Drill {
  const fields = [
    ...ordered,
    ...place,
    revenue,
    days('delivery_days', 'Delivery'),
    days('delay_days', 'Delay', { tone: 'tone' }),
    number('review_score', 'Rating'),
  ];
  const sql = `select *, if(not is_on_time_by_day, 'bad', null) as tone from data order by delay_days desc, order_id`;
  const view = { kind: 'table', fields } as const;
  return {
    title: 'Orders',
    keys,
    panels: [{ id: 'orders', title: 'Orders, the most delayed first', width: 'full', from, sql, view }],
  };
}

export function toItems(keys: Drill['keys']): Drill {
  const from = {
    sql: 'select *, order_purchase_timestamp::date as purchase_date from gold.products_orders_cleaned',
    filters: { ...BY_MONTH, state: STATE, category: 'category', city: `coalesce(customer_city, 'unknown')` },
  };
  const view = {
    kind: 'table' as const,
    fields: [...ordered, text('category', 'Category'), ...place, money('price', 'Price')],
  };
  const sql = 'from data order by price desc, order_id, order_item_id';
  return {
    title: 'Items sold',
    keys,
    panels: [{ id: 'items', title: 'Items, the dearest first', width: 'full', from, sql, view }],
  };
}
