/*
description: The first reading of each truck, sensor and instant.
kind: latest
grain: [truck_id, sensor_id, timestamp]
keep: first
logDuplicates: true
partition: [reading_date]
cluster: [truck_id]
columns:
  sensor_id: Tells the probes of one truck apart. Null where the feed names none
  reading_date: The day of the reading, in UTC
*/
select
  truck_id,
  "timestamp",
  temperature,
  latitude,
  longitude,
  sensor_id,
  local_date("timestamp", null) as reading_date,
  {{ provenance }}
from source.iot_telemetry
