/*
description: The latest FleetEvent of each delivery, and each different FleetUpdateEvent once.
kind: latest
grain: [delivery_id, event_key]
cluster: [delivery_id]
columns:
  event_key: FleetEvent, or for an update a hash of its fields, since updates have no id of their own
  event_type: FleetEvent (the default) or FleetUpdateEvent. Any other type is rejected
  delivery_status: In upper case
*/
with events as (
  select
    * replace (upper(delivery_status) as delivery_status),
    case regexp_replace(lower(coalesce(event_type, 'FleetEvent')), '[^a-z]', '', 'g')
      when 'fleetevent' then 'FleetEvent'
      when 'fleetupdateevent' then 'FleetUpdateEvent'
    end as known_type
  from source.fleet_events
)

select
  delivery_id,
  if(known_type = 'FleetEvent', known_type, md5(to_json(row({{ delivery_fields }})))) as event_key,
  known_type as event_type,
  {{ delivery_fields }},
  {{ provenance }},
  if(known_type is null, 'SCHEMA_VALIDATION_FAILED', null) as _reject_reason,
  if(known_type is null, 'event_type is neither FleetEvent nor FleetUpdateEvent: ' || left(events.event_type, 100), null)
    as _reject_detail
from events
