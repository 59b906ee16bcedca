/*
description: The latest row of each assignment of a data logger. Its shipment need not be known otherwise.
kind: latest
grain: [logger_id, shipment_id, start_time]
columns:
  start_time: Null for the shipment's own start, else the logger's first reading
  end_time: Null for the shipment's own end, else the logger's last reading
  is_cancelled: The status is CANCELLED or CANCELED, so it has no readings
*/
with judged as (
  select
    *,
    case
      -- An unreadable time or limit must not pass for none.
      when _unreadable_start_time or _unreadable_end_time
        then ['SCHEMA_VALIDATION_FAILED', 'start_time or end_time is not a time']
      when _unreadable_min_temperature or _unreadable_max_temperature
        then ['SCHEMA_VALIDATION_FAILED', 'A limit is not a number']
      when end_time < start_time then ['BUSINESS_RULE_VIOLATION', 'end_time is before start_time']
      when min_temperature > max_temperature
        then ['BUSINESS_RULE_VIOLATION', 'min_temperature is above max_temperature']
    end as fault
  from source.logger_assignments
)

select
  logger_id,
  shipment_id,
  start_time,
  end_time,
  shipment_type,
  min_temperature,
  max_temperature,
  status_code(status) as status,
  coalesce(status_code(status) in ('CANCELLED', 'CANCELED'), false) as is_cancelled,
  {{ verdict }},
  {{ provenance }}
from judged
