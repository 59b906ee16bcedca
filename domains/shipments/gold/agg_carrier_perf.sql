/*
description: Cost and punctuality by carrier.
kind: full
grain: [carrier_id]
columns:
  {{ measure_notes }}
  otif_pct: On time and neither FAILED nor RETURNED, over the shipments that have delivery_days or ended so
  stddev_delivery_days: The sample standard deviation of delivery_days. Null with fewer than two
audits:
  {{ adds_up }}
*/
select
  carrier_id,
  carrier_name,
  mode,
  sla_days,
  {{ measures }},
  sum(total_squared_delivery_days)::decimal(38, 0) as total_squared_delivery_days,
  sqrt(ratio(
    sum(timed_count) * sum(total_squared_delivery_days)::hugeint - sum(total_delivery_days) * sum(total_delivery_days),
    sum(timed_count) * (sum(timed_count) - 1)
  )) as stddev_delivery_days,
  sum(otif_count)::bigint as otif_count,
  sum(otif_base_count)::bigint as otif_base_count,
  pct(sum(otif_count), sum(otif_base_count)) as otif_pct
from gold.rollup_shipments_daily
join gold.dim_carrier using (carrier_sk)
where dimension = 'carrier'
group by all
