/*
description: The latest row of each shipment type and valid_from that a file or the database gave.
kind: latest
grain: [type_code, valid_from]
columns:
  states_min_temperature: A file has had that column, so an empty one is no limit instead of the built-in one
  states_max_temperature: Likewise
  states_freeze_limit: Likewise
  type_code: The name in upper case, with _ for spaces and hyphens
*/
with judged as (
  select
    *,
    case
      -- An unreadable limit must not pass for no limit.
      when _unreadable_min_temperature or _unreadable_max_temperature or _unreadable_allowed_minutes
        or _unreadable_freeze_limit or _unreadable_heat_limit
        then ['SCHEMA_VALIDATION_FAILED', 'A limit is not a number']
      when _unreadable_valid_from then ['SCHEMA_VALIDATION_FAILED', 'valid_from is not a time']
      when allowed_minutes < 0 then ['BUSINESS_RULE_VIOLATION', 'allowed_minutes is negative']
      when freeze_limit >= heat_limit then ['BUSINESS_RULE_VIOLATION', 'freeze_limit is not below heat_limit']
      when min_temperature > max_temperature
        then ['BUSINESS_RULE_VIOLATION', 'min_temperature is above max_temperature']
    end as fault
  from source.shipment_types
)

select
  status_code(type_name) as type_code,
  type_name,
  min_temperature,
  max_temperature,
  allowed_minutes,
  freeze_limit,
  heat_limit,
  valid_from,
  -- The first release did not record a file's columns, and knew only these two limits.
  coalesce(contains(_stated, ',min_temperature,'), true) as states_min_temperature,
  coalesce(contains(_stated, ',max_temperature,'), true) as states_max_temperature,
  coalesce(contains(_stated, ',freeze_limit,'), false) as states_freeze_limit,
  {{ verdict }},
  {{ provenance }}
from judged
