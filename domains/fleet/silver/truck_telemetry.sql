/*
description: Each reading once.
kind: latest
grain: [delivery_id, event_timestamp]
partition: [reading_date]
cluster: [delivery_id]
columns:
  reading_date: The day of event_timestamp in the settings' timeZone
  is_outlier: The speed is outside 0 to 250 km/h, or fuel or CO₂ is negative. Such a reading is in no figure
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
  coalesce(speed not between 0 and 250 or fuel_used < 0 or co2_emitted < 0, false) as is_outlier,
  {{ provenance }}
from source.truck_telemetry
