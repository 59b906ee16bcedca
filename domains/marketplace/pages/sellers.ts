import { choice, count, days, number, percent, text } from '../../../shared/serve/dashboard/layout/fields.js';
import type { Dataset, Page } from '../../../shared/serve/dashboard/layout/page.js';
import { cancelled, onTime, orderCount, overdue, rating, serviceLevel, toOrders } from './data.js';

const RISK_NAMES = `(values ('on_time', 'On-time rate'), ('delay', 'Delay'), ('cancellation', 'Cancellations'),
  ('rating', 'Rating'), ('volume', 'Low volume')) as names(value, label)`;

const risks: Dataset = { sql: 'from gold.marketplace_risks', filters: { state: 'seller_state', measure: 'risk' } };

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
      id: 'baskets',
      section: 'Baskets',
      title: 'What is bought together',
      subtitle: 'Among orders with several categories. A lift of 2 means twice as often as by chance',
      width: 'full',
      empty: 'No categories are bought together often enough to make a rule.',
      from: { sql: 'from gold.market_basket_rules' },
      sql: `select replace(antecedents, '_', ' ') as antecedents, replace(consequents, '_', ' ') as consequents, basket_count,
          100 * support as support_pct, 100 * confidence as confidence_pct, lift
        from data order by lift desc, confidence desc, antecedents`,
      view: {
        kind: 'table',
        fields: [
          text('antecedents', 'Who buys'),
          text('consequents', 'Also buys'),
          percent('confidence_pct', 'How often (confidence)'),
          number('lift', 'Lift', { digits: 2 }),
          count('basket_count', 'Baskets'),
          percent('support_pct', 'Share of baskets (support)'),
        ],
      },
    },
  ],
};
