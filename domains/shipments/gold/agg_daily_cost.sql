/*
description: Cost by day, with spikes.
kind: full
grain: [shipment_date]
columns:
  {{ measure_notes }}
  baseline_cost: The median total_cost of the 7 days before
  is_cost_spike: total_cost is above 1.5 × baseline_cost
audits:
  {{ adds_up }}
*/
with days as (
  select shipment_date, {{ measures }}
  from gold.rollup_shipments_daily
  where dimension = 'all'
  group by shipment_date
)

select
  *,
  median(total_cost::double) over week_before as baseline_cost,
  coalesce(total_cost > 1.5 * baseline_cost, false) as is_cost_spike
from days
window week_before as (order by shipment_date range between interval 7 days preceding and interval 1 day preceding)
