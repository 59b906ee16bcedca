/*
description: Service and spend of every shipment, by carrier.
kind: full
grain: [carrier_id]
columns:
  {{ service_notes }}
audits:
  {{ adds_up_to_ledger }}
*/
select
  carrier_id,
  carrier_name,
  {{ service_measures }}
from gold.rollup_service_daily
where dimension = 'carrier'
group by all
