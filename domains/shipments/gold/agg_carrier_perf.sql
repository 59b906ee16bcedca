/*
description: Cost and punctuality by carrier.
kind: full
grain: [carrier_id]
columns:
  {{ measure_notes }}
  otif_pct: On time and neither FAILED nor RETURNED, over the shipments that have delivery_days or ended so
audits:
  {{ adds_up }}
*/
select
  carrier_id,
  carrier_name,
  mode,
  sla_days,
  {{ measures }},
  sum(otif_count)::bigint as otif_count,
  sum(otif_base_count)::bigint as otif_base_count,
  pct(sum(otif_count), sum(otif_base_count)) as otif_pct
from gold.rollup_shipments_daily
join gold.dim_carrier using (carrier_sk)
where dimension = 'carrier'
group by all
