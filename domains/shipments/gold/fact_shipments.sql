/*
description: Each shipment that raised no quality flag and whose cost could be converted, brought up to date by its scan events.
kind: incremental
grain: [shipment_id]
by: shipment_date
follows: [gold.shipment_ledger]
lookups:
  gold.dim_carrier: carrier_sk
partition: [year, month]
cluster: [shipment_date]
columns:
  shipment_cost: In the reporting currency
  delivery_status: DELIVERED once an open shipment without a delivery date has a DELIVERED event
  delivery_date: The file's, else the day of that event
  delivery_days: delivery_date minus shipment_date, else the file's value
  is_on_time: delivery_days <= the carrier's sla_days; null without delivery_days
  last_event_type: The latest event on or after the ship date
audits:
  cost_is_known: select shipment_id from this where shipment_cost is null or shipment_cost < 0
*/
with scanned as (
  select
    *,
    delivery_date is null and scanned_on is not null
      and delivery_status in ('CREATED', 'IN_TRANSIT', 'DELAYED', 'DELIVERED') as is_closed_by_scan,
    if(is_closed_by_scan, scanned_on, delivery_date) as known_delivery_date,
    coalesce(known_delivery_date - shipment_date, delivery_days)::integer as known_delivery_days
  from gold.shipment_ledger
  where {{ is_in_star }}
)

select
  shipment_id,
  date_sk,
  carrier_sk,
  warehouse_sk,
  region_sk,
  shipment_date,
  spend as shipment_cost,
  if(is_closed_by_scan, 'DELIVERED', delivery_status) as delivery_status,
  known_delivery_date as delivery_date,
  known_delivery_days as delivery_days,
  known_delivery_days <= sla_days as is_on_time,
  is_fragile,
  payment_type,
  priority_level,
  last_event_type,
  package_weight_kg,
  declared_value_inr,
  year,
  month
from scanned
left join gold.dim_carrier using (carrier_sk)
