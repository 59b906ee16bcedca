/*
description: The readings of each data logger on each day, in UTC.
kind: incremental
grain: [reading_date, logger_id]
by: reading_date
follows: [silver.logger_readings]
*/
select
  reading_date,
  logger_id,
  count(*) as reading_count,
  min("timestamp") as first_reading_at,
  max("timestamp") as last_reading_at
from silver.logger_readings
group by reading_date, logger_id
