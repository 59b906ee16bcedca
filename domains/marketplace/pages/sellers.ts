import { choice, count, days, text } from '../../../shared/serve/dashboard/layout/fields.js';
import type { Dataset, Page } from '../../../shared/serve/dashboard/layout/page.js';
import { basketPanels } from './baskets.js';
import { cancelled, onTime, orderCount, overdue, purchaseMonth, rating, serviceLevel, toOrders } from './data.js';

const FEWEST_ORDERS = 10;

const RISK_NAMES = `(values ('on_time', 'On-time rate'), ('delay', 'Delay'), ('cancellation', 'Cancellations'),
  ('rating', 'Rating'), ('volume', 'Low volume')) as names(value, label)`;

const risks: Dataset = { sql: 'from gold.marketplace_risks', filters: { state: 'seller_state', measure: 'risk' } };

const sellers: Dataset = { sql: 'from gold.seller_scorecard', filters: { state: `coalesce(seller_state, 'unknown')` } };

/** The risks, with each month of a seller taken for a seller of its own: `2018-03-01 id`. */
const monthlyRisks: Dataset = {
  model: 'gold.marketplace_risks',
  inputs: {
    'gold.seller_scorecard': {
      model: 'gold.seller_scorecard',
      inputs: {
        'gold.dim_seller': { sql: 'from gold.dim_seller where false' },
        'gold.fact_order_items': {
          sql: `select month_start || ' ' || seller_id as seller_id, order_id, price, seller_state
            from gold.fact_order_items left join gold.dim_seller using (seller_id)`,
          filters: { state: 'seller_state' },
        },
      },
    },
  },
  filters: { months: 'left(seller_id, 10)::date' },
};
const MISSED_TARGETS = `(
  select left(seller_id, 10)::date as month_start, substr(seller_id, 12) as seller, total_orders, on_time_by_day_pct, avg_review_score,
    bool_or(risk = 'on_time') as is_late, bool_or(risk = 'rating') as is_disliked
  from data where is_below_target group by all
)`;

const toSellerOrders = toOrders(
  { seller: 'seller_id' },
  {
    sql: `from (select distinct seller_id, order_id from gold.fact_order_items)
      join gold.fact_orders using (order_id) left join gold.dim_seller using (seller_id)`,
    filters: { seller: 'seller_id', state: 'seller_state' },
  },
);

const scorecard = [
  text('seller_id', 'Seller'),
  text('seller_state', 'State'),
  orderCount,
  serviceLevel,
  overdue,
  onTime,
  days('avg_delay_days', 'Mean delay'),
  cancelled,
  rating,
];

export const sellersPage: Page = {
  id: 'sellers',
  title: 'Sellers and baskets',
  description: 'The sellers that put the marketplace at risk, and what is bought together, over all dates.',
  filters: [
    choice('state', 'Seller state', 'gold.seller_scorecard', 'seller_state'),
    { key: 'risk', label: 'Worst by', isParameter: true, options: `from ${RISK_NAMES}` },
    {
      key: 'worst',
      label: 'How many',
      isParameter: true,
      options: `select unnest(['10', '25', '50', '100']) as value, value || ' sellers' as label`,
    },
  ],
  panels: [
    {
      id: 'worst',
      section: 'Sellers',
      title: 'The worst sellers',
      subtitle:
        'Those who miss the target or are among the worst on the chosen measure, and have enough orders to judge',
      width: 'full',
      empty: 'No seller is at risk on this measure.',
      from: risks,
      sql: 'from data where risk = $risk order by risk_rank, total_orders desc, seller_id limit $worst::integer',
      view: { kind: 'table', fields: [...scorecard, count('risk_count', 'Risks')] },
      drill: toSellerOrders,
    },
    {
      id: 'risks',
      title: 'Sellers at risk',
      subtitle: 'By measure. A seller may have several',
      width: 'third',
      empty: 'No seller is at risk.',
      from: risks,
      sql: `select risk, label, count(*) as sellers, count(*) filter (is_below_target) as below_target
        from data join ${RISK_NAMES} on names.value = risk group by all order by sellers desc, risk`,
      view: { kind: 'ranking', name: text('label', 'Measure'), value: count('sellers', 'Sellers') },
      extra: [count('below_target', 'Below a target')],
      drill: {
        title: 'Sellers at risk',
        keys: { measure: 'risk' },
        panels: [
          {
            id: 'sellers',
            title: 'Sellers, the worst first',
            width: 'full',
            from: risks,
            sql: 'from data order by risk_rank, seller_id',
            view: { kind: 'table', fields: scorecard },
          },
        ],
      },
    },
    {
      id: 'several',
      title: 'Sellers with several risks',
      width: 'two-thirds',
      empty: 'No seller has more than one risk.',
      from: risks,
      sql: `select seller_id, total_orders, string_agg(label, ', ' order by label) as risks
        from data join ${RISK_NAMES} on names.value = risk group by seller_id, total_orders having count(*) > 1
        order by count(*) desc, total_orders desc, seller_id limit $worst::integer`,
      view: { kind: 'table', fields: [text('seller_id', 'Seller'), orderCount, text('risks', 'Risks')] },
      drill: toSellerOrders,
    },
    {
      id: 'volume',
      title: 'Volume against on-time rate',
      subtitle: `Sellers with ${FEWEST_ORDERS} deliveries or more. Red ones miss the target`,
      width: 'two-thirds',
      empty: `No seller has ${FEWEST_ORDERS} deliveries.`,
      from: sellers,
      sql: `select *, if(seller_id in (
          select seller_id from gold.marketplace_risks where risk = 'on_time' and is_below_target
        ), 'bad', null) as tone
        from data where timed_orders >= ${FEWEST_ORDERS} order by total_orders desc, seller_id`,
      view: {
        kind: 'dots',
        name: text('seller_id', 'Seller'),
        x: orderCount,
        y: { ...onTime, tone: 'tone' },
        isLogX: true,
      },
      extra: [serviceLevel, rating],
      drill: toSellerOrders,
    },
    {
      id: 'ratings',
      title: 'Rating by seller state',
      subtitle: `The lowest first, of states with ${FEWEST_ORDERS} reviews or more`,
      width: 'third',
      empty: `No state has ${FEWEST_ORDERS} reviews.`,
      from: sellers,
      sql: `select coalesce(seller_state, 'unknown') as seller_state, sum(reviewed_orders) as reviewed_orders,
          ratio(sum(total_review_score), sum(reviewed_orders)) as avg_review_score
        from data group by all having sum(reviewed_orders) >= ${FEWEST_ORDERS} order by 3, 1`,
      view: { kind: 'ranking', name: text('seller_state', 'State'), value: rating },
      extra: [count('reviewed_orders', 'Reviewed orders')],
    },
    {
      id: 'months',
      title: 'Seller risks by month',
      subtitle: 'Sellers who missed a target on the orders of that month, and had enough in it to judge',
      width: 'full',
      empty: 'No seller missed a target in a month with enough orders to judge.',
      from: monthlyRisks,
      sql: `select month_start, count(*) as sellers, count(*) filter (not is_disliked) as late,
          count(*) filter (not is_late) as disliked, sellers - late - disliked as both_targets
        from ${MISSED_TARGETS} group by month_start order by month_start`,
      view: {
        kind: 'trend',
        x: purchaseMonth,
        stacked: true,
        series: [
          count('late', 'On-time rate'),
          count('disliked', 'Rating'),
          count('both_targets', 'Both', { colour: 'bad' }),
        ],
      },
      extra: [count('sellers', 'Sellers')],
      drill: {
        title: 'Sellers who missed a target',
        keys: { month: 'month_start' },
        panels: [
          {
            id: 'sellers',
            title: 'Their figures for the month',
            width: 'full',
            from: monthlyRisks,
            sql: `from ${MISSED_TARGETS} order by on_time_by_day_pct, seller`,
            view: { kind: 'table', fields: [text('seller', 'Seller'), orderCount, onTime, rating] },
          },
        ],
      },
    },
    ...basketPanels,
  ],
};
