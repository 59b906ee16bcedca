/*
description: >-
  Sales by month, category, state and city. Revenue and items add up over any rows. An order counts once in each of its
  categories, and a customer once in each row, so count those over several rows from products_orders_cleaned.
kind: incremental
grain: [month_start, category, customer_state, customer_city]
by: month_start
follows: [gold.products_orders_cleaned]
columns:
  revenue: Sum of item prices
  freight_value: Sum of item freight
  item_count: Items sold
  order_count: Distinct orders
  customer_count: Distinct customer_unique_id
  reviewed_orders: Orders with a review
  total_review_score: Sum of each order's mean review score
  avg_review_score: total_review_score / reviewed_orders
audits:
  revenue_adds_up: select sum(revenue) from this except select sum(coalesce(price, 0)) from gold.products_orders_cleaned
*/
with orders as (
  select
    month_start,
    category,
    coalesce(customer_state, 'unknown') as customer_state,
    coalesce(customer_city, 'unknown') as customer_city,
    order_id,
    customer_unique_id,
    review_score,
    sum(price) as prices,
    sum(freight_value) as freight,
    count(*) as items
  from gold.products_orders_cleaned
  group by all
)

select
  month_start,
  year(month_start)::integer as year,
  month(month_start)::integer as month,
  category,
  customer_state,
  customer_city,
  coalesce(sum(prices), 0)::decimal(28, 2) as revenue,
  coalesce(sum(freight), 0)::decimal(28, 2) as freight_value,
  sum(items)::bigint as item_count,
  count(*) as order_count,
  count(distinct customer_unique_id) as customer_count,
  count(review_score) as reviewed_orders,
  coalesce(sum(review_score), 0) as total_review_score,
  avg(review_score) as avg_review_score
from orders
group by month_start, category, customer_state, customer_city
