/*
description: Cost by region, against the overall mean.
kind: full
grain: [region_id]
columns:
  {{ measure_notes }}
  cost_variance_pct: How far avg_cost lies above the mean of all shipments
audits:
  {{ adds_up }}
*/
with regions as (
  select region_id, region_name, {{ measures }}
  from gold.rollup_shipments_daily
  join gold.dim_region using (region_sk)
  where dimension = 'region'
  group by all
)

select *, pct(avg_cost, ratio(sum(total_cost) over (), sum(shipment_count) over ())) - 100 as cost_variance_pct
from regions
