/*
description: The first reading of each truck and instant.
kind: latest
grain: [truck_id, timestamp]
keep: first
logDuplicates: true
partition: [reading_date]
cluster: [truck_id]
columns:
  reading_date: The day of the reading, in UTC
*/
select truck_id, "timestamp", temperature, latitude, longitude, local_date("timestamp", null) as reading_date, {{ provenance }}
from source.iot_telemetry
