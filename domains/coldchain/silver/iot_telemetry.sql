/*
description: Each truck's readings, with the outliers flagged.
kind: incremental
grain: [truck_id, sensor_id, timestamp]
by: reading_date
follows: [silver.iot_readings, silver.iot_outliers]
partition: [reading_date]
cluster: [truck_id]
sameRowsAs: silver.iot_readings
columns:
  reading_date: The day of the reading, in UTC
  is_outlier: Below -40 °C or above 60 °C, or over 150 km/h both from the position before and to the one after
*/
select
  truck_id,
  "timestamp",
  temperature,
  latitude,
  longitude,
  sensor_id,
  outliers.is_listed is not null as is_outlier,
  reading_date,
  {{ provenance }}
from silver.iot_readings
left join (select _arrival, _source_row, true as is_listed from silver.iot_outliers) as outliers
  using (_arrival, _source_row)
