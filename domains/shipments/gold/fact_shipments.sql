/*
description: Each shipment that raised no quality flag, brought up to date by its scan events.
kind: incremental
grain: [shipment_id]
by: shipment_date
follows: [silver.shipments]
lookups:
  silver.delivery_events: shipment_id
  gold.dim_carrier: carrier_id
  gold.dim_warehouse: warehouse_id
  gold.dim_region: region_id
partition: [year, month]
cluster: [shipment_date]
columns:
  delivery_status: DELIVERED once an open shipment without a delivery date has a DELIVERED event
  delivery_date: The file's, else the day of that event
  delivery_days: delivery_date minus shipment_date, else the file's value
  is_on_time: delivery_days <= the carrier's sla_days; null without delivery_days
  last_event_type: The latest event on or after the ship date
audits:
  cost_is_positive: select shipment_id from this where shipment_cost is null or shipment_cost <= 0
*/
with clean as not materialized (
  select * from silver.shipments where dq_score = 0
),

scans as (
  select
    shipment_id,
    min(event_date) filter (event_type = 'DELIVERED') as delivered_on,
    arg_max(event_type, (event_ts, event_id)) as last_event_type
  from silver.delivery_events
  join clean using (shipment_id)
  where event_date >= shipment_date
  group by shipment_id
),

scanned as (
  select
    *,
    delivery_date is null and delivered_on is not null
      and delivery_status in ('CREATED', 'IN_TRANSIT', 'DELAYED', 'DELIVERED') as is_closed_by_scan,
    if(is_closed_by_scan, delivered_on, delivery_date) as known_delivery_date,
    coalesce(known_delivery_date - shipment_date, delivery_days)::integer as known_delivery_days
  from clean
  left join scans using (shipment_id)
)

select
  shipment_id,
  (year(shipment_date) * 10000 + month(shipment_date) * 100 + day(shipment_date))::integer as date_sk,
  coalesce(carrier_sk, -1) as carrier_sk,
  coalesce(warehouse_sk, -1) as warehouse_sk,
  coalesce(region_sk, -1) as region_sk,
  shipment_date,
  shipment_cost,
  if(is_closed_by_scan, 'DELIVERED', delivery_status) as delivery_status,
  known_delivery_date as delivery_date,
  known_delivery_days as delivery_days,
  known_delivery_days <= coalesce(sla_days, {{ settings.shipments.defaultSlaDays }}) as is_on_time,
  is_fragile,
  payment_type,
  priority_level,
  last_event_type,
  package_weight_kg,
  declared_value_inr,
  year(shipment_date)::integer as year,
  month(shipment_date)::integer as month
from scanned
left join gold.dim_carrier using (carrier_id)
left join gold.dim_warehouse on dim_warehouse.warehouse_id = scanned.warehouse_id
left join gold.dim_region on dim_region.region_id = scanned.region_id
