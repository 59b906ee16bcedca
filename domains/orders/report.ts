import { measuresOn, type ColumnRef, type DomainReport } from '../../shared/serve/power-bi/report.js';

const column = (name: string): ColumnRef => `staging_logistics_fact[${name}]`;
const total = (name: string): string => `SUM(avg_delivery_time_delta[${name}])`;
/** Warehouses are named after their country, so only the id keeps them apart. */
const WAREHOUSE_ID = 'avg_delivery_time_delta[warehouse_id]';
const WAREHOUSE = 'avg_delivery_time_delta[warehouse_name]';

export const ordersReport: DomainReport = {
  relationships: [
    { from: column('warehouse_id'), to: WAREHOUSE_ID },
    { from: 'undelivered_orders[warehouse_id]', to: WAREHOUSE_ID },
  ],
  hierarchies: [],
  measures: [
    ...measuresOn('staging_logistics_fact', {
      'Warehouse orders': ['count', 'COUNTROWS(staging_logistics_fact)'],
      'Late orders': ['count', `CALCULATE([Warehouse orders], KEEPFILTERS(${column('is_late_delivery')} = TRUE()))`],
      'Late order rate': ['percent', 'DIVIDE([Late orders] + 0, [Warehouse orders])'],
      'Days past expected': ['amount', `AVERAGE(${column('delivery_time_delta_days')})`],
      'Shipping cost': ['amount', `SUM(${column('shipping_cost')})`],
    }),
    // An order has no mode or segment until it is delivered, so these two follow the warehouse alone.
    ...measuresOn('avg_delivery_time_delta', {
      'Overdue warehouse orders': ['count', total('overdue_count')],
      'Warehouse service level': [
        'percent',
        `DIVIDE(${total('order_count')} - ${total('late_count')}, ${total('order_count')} + ${total('overdue_count')})`,
      ],
    }),
  ],
  pages: [
    {
      title: 'Order service',
      slicers: [WAREHOUSE],
      cards: ['[Warehouse service level]', '[Overdue warehouse orders]', '[Late orders]', '[Warehouse orders]'],
      visuals: [
        { kind: 'bar', title: 'Service level by warehouse', axis: WAREHOUSE_ID, values: ['[Warehouse service level]'] },
        {
          kind: 'table',
          title: 'Orders with no delivery',
          fields: ['order_id', 'order_country', 'expected_delivery_date', 'days_overdue'].map(
            (name): ColumnRef => `undelivered_orders[${name}]`,
          ),
          descendingBy: 'undelivered_orders[days_overdue]',
        },
      ],
    },
    {
      title: 'Orders',
      slicers: [column('shipping_mode'), column('customer_segment')],
      cards: ['[Warehouse orders]', '[Late order rate]', '[Days past expected]', '[Shipping cost]'],
      visuals: [
        { kind: 'bar', title: 'Late orders by warehouse', axis: WAREHOUSE_ID, values: ['[Late orders]'] },
        { kind: 'bar', title: 'Lateness by mode', axis: column('shipping_mode'), values: ['[Late order rate]'] },
        {
          kind: 'table',
          title: 'Warehouses',
          fields: [
            WAREHOUSE_ID,
            WAREHOUSE,
            '[Warehouse orders]',
            '[Late order rate]',
            '[Days past expected]',
            '[Shipping cost]',
          ],
          descendingBy: '[Warehouse orders]',
        },
      ],
    },
  ],
};
