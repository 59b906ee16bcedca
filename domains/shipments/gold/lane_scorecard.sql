/*
description: Service and spend of every shipment, by lane.
kind: full
grain: [origin, destination]
columns:
  {{ service_notes }}
audits:
  {{ adds_up_to_ledger }}
*/
select
  origin,
  destination,
  {{ service_measures }}
from gold.rollup_service_daily
where dimension = 'lane'
group by all
