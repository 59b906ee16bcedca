/*
description: Each reading once.
kind: latest
grain: [delivery_id, event_timestamp]
partition: [reading_date]
cluster: [delivery_id]
columns:
  reading_date: The day of event_timestamp in the settings' timeZone
*/
select
  delivery_id,
  event_timestamp,
  local_date(event_timestamp, {{ settings.timeZone }}) as reading_date,
  truck_id,
  speed,
  fuel_used,
  co2_emitted,
  engine_temp,
  alert_type,
  traffic_condition,
  {{ provenance }}
from source.truck_telemetry
