/*
description: The latest row of each contract. An empty service, origin, destination or valid_from means any.
kind: latest
grain: [carrier_id, service_type, origin, destination, valid_from]
*/
select
  upper(carrier_id) as carrier_id,
  sla_days,
  upper(service_type) as service_type,
  upper(origin) as origin,
  upper(destination) as destination,
  valid_from,
  working_days,
  -- Read as empty, a mistyped date would apply the contract to all the past.
  case
    when _unreadable_valid_from then 'valid_from is not a date'
    when _unreadable_working_days then 'working_days is neither yes nor no'
    when sla_days not between 0 and 3650 then 'sla_days must be from 0 to 3650'
  end as _reject_detail,
  if(
    _unreadable_valid_from or _unreadable_working_days or sla_days not between 0 and 3650, 'BUSINESS_RULE_VIOLATION', null
  ) as _reject_reason,
  {{ provenance }}
from source.carrier_slas
