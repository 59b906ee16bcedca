import { literal } from '../../../shared/lake/sql/text.js';
import { TRAITS } from './traits.js';

export const INPUTS = [
  'silver.olist_orders',
  'silver.olist_order_items',
  'silver.olist_order_payments',
  'gold.dim_customer',
  'gold.dim_seller',
];

/** 53 bits, which a double holds exactly. Only equality matters, so no forecast depends on the hash function. */
const keySql = (expressions: string): string => `(hash(${expressions}) >> 11)::double`;

/**
 * Each order, numbered by time of purchase, with its traits. The status is left out: nothing says when an order was
 * canceled, so reading it would let the future in.
 */
export function ordersSql(timeZone: string | undefined): string {
  const days = (instant: string): string =>
    `epoch_ms(${timeZone ? `timezone(${literal(timeZone)}, ${instant})` : instant}) / 86400000`;
  return `
    with items as (
      select order_id, arg_min(seller_id, order_item_id) as seller_id, min(seller_id) <> max(seller_id) as has_several_sellers,
        ratio(sum(freight_value), count(*)) as freight
      from silver.olist_order_items
      group by order_id
    ),
    payments as (
      select order_id, arg_min(payment_type, payment_sequential) as payment_type
      from silver.olist_order_payments
      group by order_id
    ),
    orders as (
      select
        order_id, purchase_date, seller_id, has_several_sellers, freight, payment_type,
        ${days('order_purchase_timestamp')} as bought_at,
        ${days('order_delivered_customer_date')} as delivered_at,
        floor(${days('order_estimated_delivery_date')}) as promised_day,
        customer_state, customer_city, customer_zip_code_prefix as customer_zip,
        seller_state, seller_zip_code_prefix as seller_zip,
        111 * sqrt(
          pow(customer.latitude - seller.latitude, 2)
            + pow(cos(radians(customer.latitude)) * (customer.longitude - seller.longitude), 2)
        ) as distance_km
      from silver.olist_orders
      left join items using (order_id)
      left join payments using (order_id)
      left join gold.dim_customer as customer using (customer_id)
      left join gold.dim_seller as seller using (seller_id)
    )
    select
      row_number() over (order by bought_at, order_id) as place, order_id, purchase_date,
      bought_at, delivered_at, promised_day, ${keySql('customer_state')} as region,
      ${TRAITS.map(({ sql }, i) => `${keySql(sql)} as trait_${i}`).join(', ')}
    from orders`;
}
