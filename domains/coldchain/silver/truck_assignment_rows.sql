/*
description: The latest row of each assignment of a known truck, before overlaps are taken out.
kind: latest
grain: [assignment_id]
parents: [silver.coldchain_vehicles]
columns:
  is_cancelled: The status is CANCELLED or CANCELED, so it holds no truck and has no readings
*/
with judged as (
  select
    *,
    case
      -- Read as no end, it would claim all of the truck's later readings.
      when _unreadable_end_time then ['SCHEMA_VALIDATION_FAILED', 'end_time is not a time']
      when end_time < start_time then ['BUSINESS_RULE_VIOLATION', 'end_time is before start_time']
      when truck_id not in (select vehicle_id from silver.coldchain_vehicles)
        then ['INVALID_FOREIGN_KEY', 'There is no truck ' || truck_id]
    end as fault
  from source.truck_assignments
)

select
  assignment_id,
  shipment_id,
  truck_id,
  start_time,
  end_time,
  driver_id,
  status_code(status) as status,
  coalesce(upper(status) in ('CANCELLED', 'CANCELED'), false) as is_cancelled,
  {{ verdict }},
  {{ provenance }}
from judged
