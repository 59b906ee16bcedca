/*
description: Cost and cycle time by payment type.
kind: full
grain: [payment_type]
columns:
  {{ measure_notes }}
  avg_cycle_time_days: Mean days from shipping to delivery, which is when cash on delivery is collected
audits:
  {{ adds_up }}
*/
select
  coalesce(payment_type, 'UNKNOWN') as payment_type,
  {{ measures }},
  ratio(sum(total_delivery_days), sum(timed_count)) as avg_cycle_time_days
from gold.rollup_shipments_daily
where dimension = 'payment'
group by all
