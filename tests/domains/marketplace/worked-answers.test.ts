import { expect, test } from 'vitest';
import { marketplaceLake, olistFiles } from './support.js';

const COMMENT = 'Não gostei,\r\nveio "amassado".\nÓtimo preço 👍';

// o1 has three items, two payments and two reviews. The newest order is o5.
const FILES = olistFiles({
  orders: [
    'o1,c1,delivered,2024-01-10 00:00:00,2024-01-15 12:00:00,2024-01-20 00:00:00',
    // Ana's second, exactly 30 days on. Six hours late, but on the promised day.
    'o2,c2,Delivered,2024-02-09 00:00:00,2024-02-19 06:00:00,2024-02-19 00:00:00',
    'o3,c3,canceled,2024-02-20 00:00:00,2024-03-20 00:00:00,2024-03-01 00:00:00',
    'o4,c4,delivered,2024-01-20 00:00:00,2024-01-30 00:00:00,2024-01-30 00:00:00',
    'o5,c5,delivered,2024-04-30 00:00:00,,2024-05-10 00:00:00',
    'o6,c6,unavailable,2024-01-30 00:00:00,,2024-02-10 00:00:00',
    // 90 days before the newest.
    'o7,c7,delivered,2024-01-31 00:00:00,2024-02-10 00:00:00,2024-02-06 00:00:00',
    'o8,c8,shipped,2024-02-15 00:00:00,,2024-03-01 00:00:00',
    'no-customer,,delivered,2024-01-10 00:00:00,,',
    'no-time,c1,delivered,,,',
  ],
  items: [
    ...['o1,1,p1,s1,100', 'o1,2,p1,s1,50', 'o1,3,p2,s2,30', 'o2,1,p1,s1,20', 'o3,1,p1,s2,999', 'o4,1,p1,s2,40'],
    ...['o5,1,p3,s1,10', 'o6,1,p1,s1,500', 'o7,1,p1,s2,60', 'o8,1,p1,s4,0', 'no-time,1,p1,s1,7'],
  ],
  payments: ['o1,1,150', 'o1,2,30'],
  reviews: [
    `r1,o1,5,"${COMMENT.replaceAll('"', '""')}"`,
    ...['r2,o1,2,', 'r2,o2,4,', 'r3,o4,5,', 'r4,o7,1,', 'r5,o8,bom,', 'r6,,5,'],
  ],
  customers: [
    ...['c1,ana,1310,são paulo,SP', 'c2,ana,01310,são paulo,SP', 'c3,ana,1310.0,são paulo,sp'],
    ...['c4,bia,01310-100,são paulo,SP', 'c5,bia,1310100,são paulo,SP'],
    ...['c6,caio,50030,recife,PE', 'c7,duda,50030,recife,PE', 'c8,eva,,recife,PE'],
  ],
  products: ['p1,bebes,40', 'p2,pc_gamer,', 'p3,,'],
  sellers: ['s1,SP', 's2,RJ', 's3,MG'],
  geolocation: ['01310,-23.5,-46.6', '1310,-23.6,-46.7', '01310,42,13'],
  translation: ['bebes,baby'],
});

test('a few orders give the worked answers', async () => {
  const lake = await marketplaceLake();
  const { warnings } = await lake.run(FILES);
  const check = async (what: string, sql: string, rows: unknown[][]) =>
    expect.soft(await lake.values(sql), what).toEqual(rows);

  await check(
    'an order counts once, whatever its items, payments and reviews',
    `select item_count, revenue, payment_count, payment_value, review_count, review_score, delivery_days, delay_days
     from gold.fact_orders where order_id = 'o1'`,
    [[3, 180, 2, 180, 2, 3.5, 5.5, -4.5]],
  );
  expect.soft(await lake.rows('from gold.marketplace_kpi')).toMatchObject([
    {
      total_orders: 8,
      delivered_orders: 5,
      on_time_orders: 2,
      on_time_pct: 50,
      on_time_by_day_pct: 75,
      avg_delivery_days: (5.5 + 10.25 + 10 + 10) / 4,
      avg_delay_days: (-4.5 + 0.25 + 0 + 4) / 4,
      avg_late_days: (0.25 + 4) / 2,
      cancellation_pct: 12.5,
      revenue: 310,
      avg_review_score: (3.5 + 4 + 5 + 1) / 4,
      repeat_customer_pct: 50,
      overdue_orders: 1,
      service_level_pct: 60,
    },
  ]);
  await check(
    'months',
    `select month, total_orders, revenue, on_time_orders, repeat_customer_pct, is_below_on_time_target, is_below_review_target
     from gold.marketplace_monthly order by 1`,
    [
      [1, 4, 280, 2, 0, true, true],
      [2, 3, 20, 0, 50, false, true],
      [4, 1, 10, 0, 100, false, false],
    ],
  );
  await check(
    'sales',
    `select month, category, customer_state, revenue, item_count, order_count, customer_count, avg_review_score
     from gold.marketplace_sales order by all`,
    [
      [1, 'baby', 'PE', 60, 1, 1, 1, 1],
      [1, 'baby', 'SP', 190, 3, 2, 2, 4.25],
      [1, 'pc_gamer', 'SP', 30, 1, 1, 1, 3.5],
      [2, 'baby', 'PE', 0, 1, 1, 1, null],
      [2, 'baby', 'SP', 20, 1, 1, 1, 4],
      [4, 'unknown', 'SP', 10, 1, 1, 1, null],
    ],
  );
  await check(
    'retention',
    `select month, active_customers, new_customers, returning_customers, second_purchase_customers, second_purchase_pct,
       inactive_customers
     from gold.customer_retention order by 1`,
    [
      [1, 3, 3, 0, 1, 100 * (1 / 3), 0],
      [2, 2, 1, 1, 0, 0, 0],
      [4, 1, 0, 1, 0, null, 0],
    ],
  );
  await check(
    'cohorts',
    `select cohort_month, cohort_size, string_agg(retention_pct::int, ' ' order by months_since_first)
     from gold.customer_cohorts group by all order by 1`,
    [
      ['2024-01-01', 3, '100 33 0 33'],
      ['2024-02-01', 1, '100 0 0'],
    ],
  );
  await check(
    'sellers',
    `select seller_id, total_orders, delivered_orders, on_time_orders, late_orders, cancellation_pct, revenue, avg_review_score
     from gold.seller_scorecard order by 1`,
    [
      ['s1', 4, 3, 1, 1, 0, 180, 3.75],
      ['s2', 4, 3, 2, 1, 25, 130, 9.5 / 3],
      ['s3', 0, 0, 0, 0, null, 0, null],
      ['s4', 1, 0, 0, 0, 0, 0, null],
    ],
  );
  await check('a comment survives', `select review_comment_message from gold.fact_reviews where review_id = 'r1'`, [
    [COMMENT],
  ]);
  await check(
    'zip prefixes, and a point that a stray one does not move',
    'select customer_zip_code_prefix, latitude, longitude, count(*) from gold.dim_customer group by all order by 1',
    [
      ['01310', -23.5, -46.6, 5],
      ['50030', null, null, 2],
      [null, null, null, 1],
    ],
  );
  await check('length is spelt right', 'select max(product_name_length) from gold.dim_product', [[40]]);
  await check(
    'rejects',
    'select source_table, source_row, rejection_reason from bronze.rejected_records order by all',
    [
      ['olist_order_reviews', 6, 'SCHEMA_VALIDATION_FAILED'],
      ['olist_order_reviews', 7, 'NULL_CRITICAL_FIELD'],
      ['olist_orders', 9, 'NULL_CRITICAL_FIELD'],
      ['olist_orders', 10, 'NULL_CRITICAL_FIELD'],
    ],
  );
  await check(
    'layers reconcile',
    `select source, bronze_rows, silver_rows, gold_rows, rows_without_order
     from gold.marketplace_reconciliation where gold_table like '%order%' order by 1`,
    [
      ['olist_order_items', 11, 11, 11, 1],
      ['olist_orders', 10, 8, 8, 0],
    ],
  );
  expect(warnings).toContain('olist_order_items: 1 of 11 rows belong to no known order.');

  const SERVICE = `
    select month::varchar, overdue_orders, service_level_pct from gold.marketplace_monthly where month = 2
    union all select seller_id, overdue_orders, service_level_pct from gold.seller_scorecard where seller_id in ('s1', 's4')
    order by 1`;
  await check('an order that never came counts against its month and seller', SERVICE, [
    ['2', 1, 50],
    ['s1', 0, 100],
    ['s4', 1, 0],
  ]);
  await lake.configure({ asOf: '2024-03-01', marketplace: { inactiveDays: 89 } });
  await lake.run();
  await check('but not on its estimated day', SERVICE, [
    ['2', 0, 100],
    ['s1', 0, 100],
    ['s4', 0, null],
  ]);
  await check('inactive', 'select sum(inactive_customers) from gold.customer_retention', [[1]]);
});

test('orders alone are built in their own time zone, and the missing files are named', async () => {
  const lake = await marketplaceLake({ timeZone: 'America/Sao_Paulo' });
  // In UTC the purchase is in February, and the delivery a day after the estimate.
  const orders = ['o1,c1,delivered,2024-01-31 23:00:00,2024-02-05 23:00:00,2024-02-05 00:00:00'];
  const { warnings } = await lake.run(olistFiles({ orders }));

  expect(await lake.values('select month, on_time_pct, on_time_by_day_pct from gold.marketplace_monthly')).toEqual([
    [1, 0, 100],
  ]);
  expect(warnings).toEqual([expect.stringContaining('olist_order_items (olist_order_items_dataset.csv)')]);
  expect(warnings[0]?.match(/\.csv/g)).toHaveLength(8);
});
