/*
description: The first reading of each data logger and instant.
kind: latest
grain: [logger_id, timestamp]
keep: first
logDuplicates: true
cluster: [logger_id]
columns:
  reading_date: The day of the reading, in UTC
*/
select logger_id, "timestamp", temperature, humidity, local_date("timestamp", null) as reading_date, {{ provenance }}
from source.logger_readings
