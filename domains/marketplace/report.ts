import { measuresOn, type ColumnRef, type DomainReport } from '../../shared/serve/power-bi/report.js';

const SELLER = 'dim_seller[seller_id]';
const rule = (name: string): ColumnRef => `market_basket_rules[${name}]`;

const ordersWhere = (condition: string): string => `CALCULATE([Marketplace orders], KEEPFILTERS(${condition})) + 0`;
const ON_TIME = ordersWhere('fact_orders[is_on_time_by_day] = TRUE()');
const sellerRatio = (top: string, bottom: string): string =>
  `DIVIDE(SUM(seller_scorecard[${top}]), SUM(seller_scorecard[${bottom}]))`;

export const marketplaceReport: DomainReport = {
  relationships: [
    { from: 'fact_orders[customer_id]', to: 'dim_customer[customer_id]' },
    { from: 'fact_order_items[customer_id]', to: 'dim_customer[customer_id]' },
    { from: 'fact_payments[customer_id]', to: 'dim_customer[customer_id]' },
    { from: 'fact_reviews[customer_id]', to: 'dim_customer[customer_id]' },
    { from: 'fact_order_items[product_id]', to: 'dim_product[product_id]' },
    { from: 'fact_order_items[seller_id]', to: SELLER },
    { from: 'seller_scorecard[seller_id]', to: SELLER },
    { from: 'marketplace_delivery_forecast[order_id]', to: 'fact_orders[order_id]' },
  ],
  hierarchies: [],
  measures: [
    ...measuresOn('fact_orders', {
      'Marketplace orders': ['count', 'COUNTROWS(fact_orders)'],
      'On-time order rate': ['percent', `DIVIDE(${ON_TIME}, COUNT(fact_orders[delay_days]))`],
      'Overdue marketplace orders': [
        'count',
        `VAR AsOfDay = MAX(marketplace_kpi[as_of_date])
        RETURN ${ordersWhere('fact_orders[is_awaited] = TRUE() && NOT ISBLANK(fact_orders[estimated_date]) && fact_orders[estimated_date] < AsOfDay')}`,
      ],
      'Marketplace service level': [
        'percent',
        `DIVIDE(${ON_TIME}, COUNT(fact_orders[delivery_days]) + [Overdue marketplace orders])`,
      ],
      'Cancellation rate': [
        'percent',
        `DIVIDE(${ordersWhere('fact_orders[order_status] = "canceled"')}, [Marketplace orders])`,
      ],
      'Days from purchase': ['amount', 'AVERAGE(fact_orders[delivery_days])'],
      'Review score': ['amount', 'AVERAGE(fact_orders[review_score])'],
      'Order revenue': ['amount', 'SUM(fact_orders[revenue])'],
    }),
    ...measuresOn('fact_order_items', {
      'Item revenue': [
        'amount',
        `CALCULATE(
          SUM(fact_order_items[price]),
          KEEPFILTERS(NOT (fact_order_items[order_status] IN {"canceled", "unavailable"}))
        )`,
      ],
    }),
    ...measuresOn('marketplace_delivery_forecast', {
      'Forecast order days': ['amount', 'AVERAGE(marketplace_delivery_forecast[predicted_days])'],
      'Forecast late order rate': ['percent', 'AVERAGE(marketplace_delivery_forecast[late_risk])'],
    }),
    ...measuresOn('marketplace_kpi', {
      'All-time repeat customer rate': [
        'percent',
        'DIVIDE(SUM(marketplace_kpi[repeat_customers]), SUM(marketplace_kpi[total_customers]))',
      ],
    }),
    // An order with several sellers counts once for each.
    ...measuresOn('seller_scorecard', {
      'Seller orders': ['count', 'SUM(seller_scorecard[total_orders])'],
      'Seller on-time rate': ['percent', sellerRatio('on_time_by_day_orders', 'timed_orders')],
      'Seller overdue orders': ['count', 'SUM(seller_scorecard[overdue_orders])'],
      'Seller service level': [
        'percent',
        'DIVIDE(SUM(seller_scorecard[on_time_by_day_orders]), SUM(seller_scorecard[dated_orders]) + [Seller overdue orders])',
      ],
      'Seller delay in days': ['amount', sellerRatio('total_delay_days', 'timed_orders')],
      'Seller cancellation rate': ['percent', sellerRatio('canceled_orders', 'total_orders')],
      'Seller review score': ['amount', sellerRatio('total_review_score', 'reviewed_orders')],
    }),
  ],
  pages: [
    {
      title: 'Marketplace',
      slicers: ['dim_customer[customer_state]'],
      cards: [
        '[Marketplace orders]',
        '[Order revenue]',
        '[Marketplace service level]',
        '[Overdue marketplace orders]',
        '[On-time order rate]',
        '[Cancellation rate]',
        '[Review score]',
        '[All-time repeat customer rate]',
      ],
      visuals: [
        { kind: 'line', title: 'Revenue by month', axis: 'fact_orders[month_start]', values: ['[Order revenue]'] },
        {
          kind: 'line',
          title: 'On time by month',
          axis: 'fact_orders[month_start]',
          values: ['[On-time order rate]', '[Marketplace service level]'],
        },
        { kind: 'bar', title: 'Revenue by category', axis: 'dim_product[category]', values: ['[Item revenue]'] },
        {
          kind: 'bar',
          title: 'Days by state',
          axis: 'dim_customer[customer_state]',
          values: ['[Days from purchase]', '[Forecast order days]'],
        },
        {
          kind: 'table',
          title: 'Sellers, in all states (right-click one to drill through)',
          fields: [
            SELLER,
            '[Seller orders]',
            '[Seller service level]',
            '[Seller on-time rate]',
            '[Seller review score]',
          ],
          descendingBy: '[Seller orders]',
        },
        {
          kind: 'table',
          title: 'Bought together, in all states',
          fields: ['antecedents', 'consequents', 'support', 'confidence', 'lift'].map(rule),
          descendingBy: rule('lift'),
        },
      ],
    },
    {
      title: 'Seller',
      drillThrough: SELLER,
      slicers: [],
      cards: [
        '[Seller orders]',
        '[Seller service level]',
        '[Seller overdue orders]',
        '[Seller on-time rate]',
        '[Seller cancellation rate]',
        '[Seller review score]',
      ],
      visuals: [
        {
          kind: 'table',
          title: 'Seller',
          fields: [SELLER, 'dim_seller[seller_city]', 'dim_seller[seller_state]', '[Seller delay in days]'],
        },
        { kind: 'line', title: 'Revenue by month', axis: 'fact_order_items[month_start]', values: ['[Item revenue]'] },
        { kind: 'bar', title: 'Revenue by category', axis: 'dim_product[category]', values: ['[Item revenue]'] },
      ],
    },
  ],
};
