/*
description: For every shipment, the days that it was forecast to take, from what was known before its ship day.
kind: incremental
grain: [shipment_id]
by: shipment_date
follows: [gold.shipment_ledger, gold.route_forecast_daily]
partition: [year]
cluster: [shipment_date]
columns:
  {{ forecast_notes }}
*/
select shipment_id, shipment_date, predicted_days, p90_days, late_risk, basis, year, month
from (
  select shipment_id, shipment_date, {{ route }}, due_date - shipment_date as allowed_days, year, month
  from gold.shipment_ledger
)
left join gold.route_forecast_daily using (shipment_date, carrier_id, origin, destination, service_type, allowed_days)
