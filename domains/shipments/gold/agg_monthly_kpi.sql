/*
description: The monthly scorecard. A change is null where the month before has no shipments.
kind: full
grain: [year, month]
columns:
  {{ measure_notes }}
  shipment_change_pct: Change of shipment_count on the month before
  cost_change_pct: Change of total_cost on the month before
  on_time_change_points: Change of on_time_pct on the month before, in points
  is_below_target: on_time_pct is under onTimeTargetPct
audits:
  {{ adds_up }}
*/
with months as (
  select date_trunc('month', shipment_date)::date as month_start, {{ measures }}
  from gold.rollup_shipments_daily
  where dimension = 'all'
  group by all
)

select
  year(current.month_start)::integer as year,
  month(current.month_start)::integer as month,
  current.*,
  pct(current.shipment_count, before.shipment_count) - 100 as shipment_change_pct,
  pct(current.total_cost, before.total_cost) - 100 as cost_change_pct,
  current.on_time_pct - before.on_time_pct as on_time_change_points,
  {{ settings.shipments.onTimeTargetPct }}::double as on_time_target_pct,
  coalesce(current.on_time_pct < on_time_target_pct, false) as is_below_target
from months as current
left join months as before on before.month_start = current.month_start - interval 1 month
