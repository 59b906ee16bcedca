/*
description: The executive figures over all time, in one row.
kind: full
grain: []
columns:
  {{ order_notes }}
  total_customers: Distinct customer_unique_id that ordered, canceled and unavailable orders aside
  repeat_customers: Of those, the ones with two orders or more
  repeat_customer_pct: 100 × repeat_customers / total_customers
audits:
  counts_each_order_once: select total_orders from this except select count(*) from gold.fact_orders
*/
with totals as (
  select {{ order_sums }}
  from gold.marketplace_delivery
),

customers as (
  select
    coalesce(sum(new_customers), 0)::bigint as total_customers,
    coalesce(sum(cohort_repeat_customers), 0)::bigint as repeat_customers
  from gold.customer_retention
)

select
  totals.*,
  {{ order_ratios }},
  customers.*,
  pct(repeat_customers, total_customers) as repeat_customer_pct
from totals, customers
