/*
description: Delivery performance by month and customer state. The monthly table adds it up.
kind: incremental
grain: [month_start, customer_state]
by: month_start
follows: [gold.fact_orders]
columns:
  {{ order_notes }}
*/
with totals as (
  select
    month_start,
    coalesce(customer_state, 'unknown') as customer_state,
    {{ order_measures }}
  from gold.fact_orders
  group by all
)

select *, {{ order_ratios }}
from totals
