/*
description: The latest row of each shipment type that a file or the database gave.
kind: latest
grain: [type_code]
columns:
  type_code: The name in upper case, with _ for spaces and hyphens
*/
with judged as (
  select
    *,
    case
      -- An unreadable limit must not pass for no limit.
      when _unreadable_min_temperature or _unreadable_max_temperature
        then ['SCHEMA_VALIDATION_FAILED', 'A limit is not a number']
      when min_temperature > max_temperature
        then ['BUSINESS_RULE_VIOLATION', 'min_temperature is above max_temperature']
    end as fault
  from source.shipment_types
)

select status_code(type_name) as type_code, type_name, min_temperature, max_temperature, {{ verdict }}, {{ provenance }}
from judged
