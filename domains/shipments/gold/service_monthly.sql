/*
description: Service and spend of every shipment, by month of shipping.
kind: full
grain: [year, month]
columns:
  {{ service_notes }}
audits:
  {{ adds_up_to_ledger }}
*/
select
  year(shipment_date)::integer as year,
  month(shipment_date)::integer as month,
  date_trunc('month', shipment_date)::date as month_start,
  {{ service_measures }}
from gold.rollup_service_daily
where dimension = 'all'
group by all
