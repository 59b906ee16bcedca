import type { SampleOptions } from '../../shared/catalog/models/domain.js';
import { writeSampleFile } from '../../shared/catalog/samples.js';
import type { Session } from '../../shared/lake/sql/session.js';
import {
  CATEGORY_COUNT,
  CITIES,
  CITY_COUNT,
  PRODUCTS_PER_CATEGORY,
  REFERENCE_FILES,
  SELLER_COUNT,
  ZIPS_PER_CITY,
} from './sample-references.js';

const FIRST_DAY = '2025-05-01';
const DEFAULT_DAYS = 245;
const DEFAULT_ORDERS_PER_DAY = 12;

/** Trade grows, a fifth of orders come from earlier customers, and some sellers and all of November are slow. */
function ordersSql(rows: number, days: number): string {
  return `
    select
      n,
      md5('order' || n) as order_id,
      md5('customer' || n) as customer_id,
      if(chance(n, 'returns') < 0.2, floor(n * sqrt(chance(n, 'who')))::bigint, n) as person,
      floor(pow(chance(person, 'city'), 1.8) * ${CITY_COUNT})::int as city,
      floor(pow(chance(n, 'seller'), 1.5) * ${SELLER_COUNT})::int as seller,
      floor(pow(chance(n, 'category'), 1.3) * ${CATEGORY_COUNT})::int as first_category,
      pick([1, 1, 1, 1, 1, 1, 2, 2, 2, 3], n, 'items') as item_count,
      timestamp '${FIRST_DAY}' + to_seconds(floor(pow((n + chance(n, 'time')) / ${rows}, 0.8) * ${days} * 86400)::bigint) as purchased_at,
      chance(n, 'outcome') as outcome,
      case when outcome < 0.005 then 'unavailable' when outcome < if(seller % 13 = 5, 0.12, 0.015) then 'canceled'
        when outcome > 0.98 then 'shipped' else 'delivered' end as status,
      (purchased_at::date + 15 + city)::timestamp as estimated_at,
      3 + city + pow(chance(n, 'days'), 3) * (12 + if(seller % 9 = 4, 14, 0) + if(month(purchased_at) = 11, 6, 0)) as days,
      if(status = 'delivered', purchased_at + to_seconds(floor(days * 86400)::bigint), null) as delivered_at
    from range(${rows}) as numbers(n)`;
}

/** A second item is often of the category that goes with the first, which gives the basket rules. */
const ITEMS = `
  select
    n, order_id, item, seller, purchased_at,
    case when item = 1 then first_category when item = 2 and chance(n, 'pair') < 0.6 then xor(first_category, 1)
      else floor(chance((n, item), 'other') * ${CATEGORY_COUNT})::int end as category,
    category * ${PRODUCTS_PER_CATEGORY} + floor(chance((n, item), 'product') * ${PRODUCTS_PER_CATEGORY})::int as product,
    (19.9 + floor(pow(chance(product, 'price'), 2.5) * 400))::decimal(10, 2) as price,
    (8 + city * 1.7 + chance(product, 'freight') * 12)::decimal(10, 2) as freight
  from orders join range(1, 4) as items(item) on item <= item_count`;

const ORDER_FILES = {
  'olist_orders_dataset.csv': `
    select
      order_id, customer_id, status as order_status, purchased_at as order_purchase_timestamp,
      purchased_at + interval 40 minute as order_approved_at,
      if(status in ('shipped', 'delivered'), purchased_at + interval 2 day, null) as order_delivered_carrier_date,
      delivered_at as order_delivered_customer_date, estimated_at as order_estimated_delivery_date
    from orders order by n`,
  'olist_customers_dataset.csv': `
    select
      customer_id, md5('person' || person) as customer_unique_id,
      first_zip + person % ${ZIPS_PER_CITY} as customer_zip_code_prefix, city_name as customer_city, state as customer_state
    from orders join ${CITIES} using (city) order by n`,
  'olist_order_items_dataset.csv': `
    select
      order_id, item as order_item_id, md5('product' || product) as product_id, md5('seller' || seller) as seller_id,
      purchased_at + interval 4 day as shipping_limit_date, price, freight as freight_value
    from items order by n, item`,
  'olist_order_payments_dataset.csv': `
    select
      order_id, part as payment_sequential,
      if(part = 2, 'voucher', pick(['credit_card', 'credit_card', 'credit_card', 'boleto', 'debit_card'], n, 'pays')) as payment_type,
      if(payment_type = 'credit_card', pick([1, 1, 2, 3, 6, 10], n, 'installments'), 1) as payment_installments,
      if(part = 2, voucher, total - voucher) as payment_value
    from (select n, order_id, sum(price + freight) as total, if(chance(n, 'voucher') < 0.05, 10, 0) as voucher from items group by n, order_id)
    join range(1, 3) as parts(part) on part = 1 or voucher > 0
    order by n, part`,
  'olist_order_reviews_dataset.csv': `
    select
      md5('review' || n || '-' || turn) as review_id, order_id,
      case when chance(n, 'blank') < 0.003 then null
        when coalesce(delivered_at > estimated_at, true) or seller % 17 = 7 then pick([1, 1, 2, 3, 3, 4], (n, turn), 'stars')
        else pick([3, 4, 4, 5, 5, 5, 5, 5, 5, 5, 5], (n, turn), 'stars') end as review_score,
      null as review_comment_title,
      case when chance(n, 'comments') < 0.6 then null when review_score > 3 then 'Ótimo, chegou rápido.'
        else 'Não gostei.' || chr(10) || 'A entrega "expressa" demorou, e ninguém respondeu.' end as review_comment_message,
      (coalesce(delivered_at, estimated_at)::date + turn::int)::timestamp as review_creation_date,
      review_creation_date + interval 30 hour as review_answer_timestamp
    from orders join range(1, 3) as turns(turn) on chance((n, turn), 'reviews') < if(turn = 1, 0.9, 0.02)
    order by n, turn`,
};

/**
 * Olist's nine files, with zip prefixes that lost their zero, products without a category or a translation, reviews
 * without a score, and comments over two lines.
 */
export async function generate(session: Session, options: SampleOptions): Promise<void> {
  const { days = DEFAULT_DAYS, rows = days * DEFAULT_ORDERS_PER_DAY } = options;
  await session.defineTable('orders', ordersSql(rows, days));
  await session.defineTable('items', ITEMS);
  for (const [name, sql] of Object.entries({ ...REFERENCE_FILES, ...ORDER_FILES })) {
    await writeSampleFile(session, options, name, sql);
  }
}
