/*
description: Fragile shipments that are past their SLA, by ship date.
kind: full
grain: [shipment_date]
columns:
  {{ measure_notes }}
  at_risk_count: Fragile and past the SLA
  damage_risk_pct: 100 × at_risk_count / fragile_count
audits:
  {{ adds_up }}
*/
select
  shipment_date,
  {{ measures }},
  sum(fragile_count)::bigint as fragile_count,
  sum(at_risk_count)::bigint as at_risk_count,
  pct(sum(at_risk_count), sum(fragile_count)) as damage_risk_pct
from gold.rollup_shipments_daily
where dimension = 'all'
group by shipment_date
