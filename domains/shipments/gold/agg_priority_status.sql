/*
description: Cost by priority and status.
kind: full
grain: [priority_level, delivery_status]
columns:
  {{ measure_notes }}
  cost_premium_pct: How far avg_cost lies above the mean of all STANDARD shipments
audits:
  {{ adds_up }}
*/
with groups as (
  select coalesce(priority_level, 'UNKNOWN') as priority_level, delivery_status, {{ measures }}
  from gold.rollup_shipments_daily
  where dimension = 'priority_status'
  group by all
),

standard as (
  select ratio(sum(total_cost), sum(shipment_count)) as standard_cost from groups where priority_level = 'STANDARD'
)

select groups.*, pct(avg_cost, standard_cost) - 100 as cost_premium_pct
from groups, standard
