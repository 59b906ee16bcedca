/*
description: Broken promises by carrier.
kind: full
grain: [carrier_id]
columns:
  {{ measure_notes }}
  breach_count: Shipments that took longer than sla_days
  breach_pct: 100 × breach_count / timed_count
  risk_score: breach_pct × the carrier's volume as a share of the busiest carrier's, from 0 to 100
audits:
  {{ adds_up }}
*/
with carriers as (
  select carrier_id, carrier_name, sla_days, {{ measures }}
  from gold.rollup_shipments_daily
  join gold.dim_carrier using (carrier_sk)
  where dimension = 'carrier'
  group by all
)

select
  *,
  timed_count - on_time_count as breach_count,
  pct(breach_count, timed_count) as breach_pct,
  breach_pct * ratio(shipment_count, max(shipment_count) over ()) as risk_score
from carriers
