/*
description: How many cold-chain readings each day has, in UTC.
kind: incremental
grain: [reading_date]
by: reading_date
follows: [silver.iot_telemetry]
columns:
  reading_count: Readings that are not outliers
  outlier_count: Readings that stay out of the analytics
  truck_count: Trucks that sent a reading
*/
select
  reading_date,
  count(*) filter (not is_outlier) as reading_count,
  count(*) filter (is_outlier) as outlier_count,
  count(distinct truck_id) as truck_count,
  max("timestamp") as last_reading_at
from silver.iot_telemetry
group by reading_date
