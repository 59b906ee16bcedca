/*
description: Service and spend of every shipment, by customer.
kind: full
grain: [customer_id]
columns:
  {{ service_notes }}
audits:
  {{ adds_up_to_ledger }}
*/
select
  customer_id,
  {{ service_measures }}
from gold.rollup_service_daily
where dimension = 'customer'
group by all
