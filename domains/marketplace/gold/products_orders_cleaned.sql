/*
description: Items with their order and English category, without canceled and unavailable orders.
kind: incremental
grain: [order_id, order_item_id]
by: month_start
follows: [gold.fact_orders]
lookups:
  gold.fact_order_items: order_id
touches:
  gold.dim_product: select month_start from gold.fact_order_items semi join changed using (product_id)
partition: [year, month]
columns:
  product_category_name_english: Null without a translation
  category: The English name, else the Portuguese one, else unknown
  review_score: The mean of the order's reviews, repeated on each of its items
*/
select
  order_id,
  order_item_id,
  product_id,
  seller_id,
  price,
  items.freight_value,
  product_category_name,
  product_category_name_english,
  coalesce(dim_product.category, 'unknown') as category,
  orders.order_status,
  order_purchase_timestamp,
  orders.customer_id,
  customer_unique_id,
  customer_city,
  customer_state,
  review_score,
  orders.month_start,
  orders.year,
  orders.month
from gold.fact_orders as orders
join gold.fact_order_items as items using (order_id)
left join gold.dim_product using (product_id)
where is_sale
