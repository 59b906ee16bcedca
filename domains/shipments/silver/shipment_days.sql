/*
description: For each ship date and currency, the latest day on which one of its shipments is known to have moved.
kind: incremental
grain: [shipment_date, currency]
by: shipment_date
follows: [silver.shipments]
lookups:
  silver.delivery_events: shipment_id
columns:
  currency: As the rows name it
  latest_day: The latest ship date or delivered_on that is not after the day on which its file arrived
*/
with scans as (
  select
    shipment_id,
    min(event_date) as scanned_on,
    arg_min(delivery_events._ingested_at, (event_date, -epoch_us(delivery_events._ingested_at))) as scan_arrived_at
  from silver.delivery_events
  join silver.shipments using (shipment_id)
  where event_type = 'DELIVERED' and event_date >= shipment_date
  group by shipment_id
),

days as (
  select distinct
    shipment_date,
    currency,
    _ingested_at,
    {{ delivered_on }} as delivered_on,
    if(delivered_on = scanned_on, scan_arrived_at, _ingested_at) as delivery_arrived_at
  from silver.shipments
  left join scans using (shipment_id)
)

select
  shipment_date,
  currency,
  greatest(
    max(shipment_date) filter (shipment_date <= local_date(_ingested_at, {{ settings.timeZone }})),
    max(delivered_on) filter (delivered_on <= local_date(delivery_arrived_at, {{ settings.timeZone }}))
  ) as latest_day
from days
group by shipment_date, currency
