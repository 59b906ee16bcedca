/*
description: How many shipments of each ship date, carrier, lane and service took how many days. The forecasts learn from it.
kind: incremental
grain: [shipment_date, carrier_id, origin, destination, service_type, allowed_days, delivered_on]
by: shipment_date
follows: [gold.shipment_ledger]
cluster: [shipment_date]
columns:
  allowed_days: due_date minus the ship date
  delivered_on: Null for shipments that have not arrived
*/
select shipment_date, {{ route }}, due_date - shipment_date as allowed_days, delivered_on, count(*) as shipment_count
from gold.shipment_ledger
group by all
