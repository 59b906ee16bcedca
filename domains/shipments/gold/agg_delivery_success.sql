/*
description: Deliveries and punctuality by ship date.
kind: full
grain: [shipment_date]
columns:
  {{ measure_notes }}
  delivered_pct: 100 × delivered_count / shipment_count
audits:
  {{ adds_up }}
*/
select
  shipment_date,
  {{ measures }},
  sum(delivered_count)::bigint as delivered_count,
  pct(sum(delivered_count), sum(shipment_count)) as delivered_pct
from gold.rollup_shipments_daily
where dimension = 'all'
group by shipment_date
