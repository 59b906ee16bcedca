/*
description: Each order in every status, once, with the totals of its items, payments and reviews.
kind: incremental
grain: [order_id]
by: month_start
follows: [silver.olist_orders]
lookups:
  silver.olist_order_items: order_id
  silver.olist_order_payments: order_id
  silver.olist_order_reviews: order_id
  silver.olist_customers: customer_id
partition: [year, month]
sameRowsAs: silver.olist_orders
columns:
  is_sale: The status is not canceled or unavailable
  is_awaited: The status is none of delivered, canceled and unavailable
  estimated_date: The day of the estimate, in the settings' timeZone
  delivery_days: Seconds from the purchase to the delivery / 86,400; null unless the status is delivered
  delay_days: Seconds from the estimate to the delivery / 86,400; negative when early
  is_on_time: delay_days <= 0
  is_on_time_by_day: Delivered no later than the estimated day, in the settings' timeZone
  item_count: Its items
  item_value: Sum of their prices
  freight_value: Sum of their freight
  revenue: item_value if is_sale, else 0
  payment_count: Its payments
  payment_value: Their sum
  review_count: Its reviews
  review_score: Their mean
*/
with orders as (
  select *, if(order_status = 'delivered', order_delivered_customer_date, null) as delivered_at
  from silver.olist_orders
),

items as (
  select order_id, count(*) as items, sum(price) as prices, sum(freight_value) as freight
  from silver.olist_order_items semi join orders using (order_id)
  group by order_id
),

payments as (
  select order_id, count(*) as payments, sum(payment_value) as paid
  from silver.olist_order_payments semi join orders using (order_id)
  group by order_id
),

reviews as (
  select order_id, count(*) as reviews, avg(review_score) as score
  from silver.olist_order_reviews semi join orders using (order_id)
  group by order_id
)

select
  orders.* exclude (delivered_at, month_start, purchase_year, purchase_month, {{ provenance }}),
  customer_unique_id,
  customer_city,
  customer_state,
  coalesce(order_status not in ('canceled', 'unavailable'), true) as is_sale,
  is_sale and order_status is distinct from 'delivered' as is_awaited,
  local_date(order_estimated_delivery_date, {{ settings.timeZone }}) as estimated_date,
  (epoch(delivered_at) - epoch(order_purchase_timestamp)) / 86400 as delivery_days,
  (epoch(delivered_at) - epoch(order_estimated_delivery_date)) / 86400 as delay_days,
  delivered_at <= order_estimated_delivery_date as is_on_time,
  local_date(delivered_at, {{ settings.timeZone }}) <= estimated_date as is_on_time_by_day,
  coalesce(items.items, 0) as item_count,
  coalesce(prices, 0)::decimal(18, 2) as item_value,
  coalesce(freight, 0)::decimal(18, 2) as freight_value,
  if(is_sale, item_value, 0)::decimal(18, 2) as revenue,
  coalesce(payments.payments, 0) as payment_count,
  coalesce(paid, 0)::decimal(18, 2) as payment_value,
  coalesce(reviews.reviews, 0) as review_count,
  score as review_score,
  {{ order_month }}
from orders
left join items using (order_id)
left join payments using (order_id)
left join reviews using (order_id)
left join silver.olist_customers using (customer_id)
