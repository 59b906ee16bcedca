/*
description: Delivery performance by month and customer state. The monthly table adds it up.
kind: full
grain: [month_start, customer_state]
columns:
  {{ order_notes }}
*/
with as_of as (
  {{ as_of }}
),

totals as (
  select
    month_start,
    coalesce(customer_state, 'unknown') as customer_state,
    {{ order_measures }}
  from gold.fact_orders, as_of
  group by all
)

select *, {{ order_ratios }}
from totals
