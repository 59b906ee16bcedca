/*
description: Cost against speed, by carrier.
kind: full
grain: [carrier_id]
columns:
  {{ measure_notes }}
  cost_index: 100 × the overall mean cost / avg_cost
  speed_index: 100 × the overall mean days / avg_delivery_days
  efficiency_index: The geometric mean of the two. 100 is average, and higher is cheaper or faster
audits:
  {{ adds_up }}
*/
with carriers as (
  select carrier_id, carrier_name, mode, {{ measures }}
  from gold.rollup_shipments_daily
  join gold.dim_carrier using (carrier_sk)
  where dimension = 'carrier'
  group by all
),

indexed as (
  select
    *,
    pct(ratio(sum(total_cost) over (), sum(shipment_count) over ()), avg_cost) as cost_index,
    pct(ratio(sum(total_delivery_days) over (), sum(timed_count) over ()), avg_delivery_days) as speed_index
  from carriers
)

select *, case when speed_index >= 0 then sqrt(cost_index * speed_index) end as efficiency_index
from indexed
