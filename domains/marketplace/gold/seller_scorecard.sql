/*
description: >-
  Each seller that is listed or has an order. An order counts once for each of its sellers, whose revenue is that of
  their own items.
kind: full
grain: [seller_id]
columns:
  {{ order_notes }}
*/
with as_of as (
  {{ as_of }}
),

shares as (
  select seller_id, order_id, sum(price) as prices
  from gold.fact_order_items
  group by all
),

seller_orders as (
  select seller_id, fact_orders.* replace (if(is_sale, prices, 0) as revenue)
  from shares
  join gold.fact_orders using (order_id)
),

totals as (
  select
    seller_id,
    seller_state,
    seller_city,
    {{ order_measures }}
  from gold.dim_seller
  full join seller_orders using (seller_id)
  cross join as_of
  group by all
)

select *, {{ order_ratios }}
from totals
