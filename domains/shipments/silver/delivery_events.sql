/*
description: Each scan event once.
kind: latest
grain: [event_id]
partition: [event_date]
cluster: [shipment_id]
columns:
  event_date: The day of event_ts in the settings' timeZone
*/
select
  event_id,
  shipment_id,
  status_code(event_type) as event_type,
  event_ts,
  local_date(event_ts, {{ settings.timeZone }}) as event_date,
  location_scan,
  scan_quality,
  _ingested_at,
  {{ provenance }}
from source.delivery_events
