/*
description: >-
  Each unbroken stretch in which one truck or logger watches a subject, with the subject's limits. Assignments that
  touch or overlap make one window. A subject that has no window has one row, without a device.
kind: incremental
grain: [subject_type, subject_id, device_type, device_id, start_time]
by: shipment_id
follows: [silver.coldchain_shipments, silver.truck_assignments]
touches:
  silver.logger_assignments: select unnest([shipment_id, logger_id]) from changed
  gold.sensor_days: |
    {{ shipments_on_open_trucks }}
  gold.logger_days: |
    select logger_id from changed
    union all select shipment_id from silver.logger_assignments semi join changed using (logger_id)
    union all {{ shipments_on_open_trucks }}
columns:
  subject_type: SHIPMENT, or LOGGER for a logger that has no assignment
  shipment_id: The same as subject_id, also for a logger, under the name by which changes are followed
  device_type: TRUCK or LOGGER
  end_time: Inside the window. Until the shipment ends, a truck's is at most the latest reading in the lake
  is_under_way: The subject is a shipment whose status is known, and which has not ended
  is_open: It is under way, and this window's assignment has not ended by the latest reading
  judged_as_of: When the first window starts, else the shipment. The type's row that is valid then holds
  range_source: ASSIGNMENT, TYPE or DEFAULT_TYPE; null without a range
  range_type: The shipment type that gave limits
warnings:
  unknown_type: |
    select distinct format(
      'There is no shipment type "{}", so it gives no range. Add it to shipment_types, or correct {}.', name, place
    )
    from (
      select shipment_type as name, 'logger_assignments' as place
      from silver.logger_assignments semi join this using (shipment_id) where not is_cancelled
      union all select {{ settings.coldchain.defaultType }}::varchar, 'coldchain.defaultType' from this
    )
    where status_code(name) not in (select type_code from silver.shipment_types)
  ranges_differ: |
    select 'The loggers of ' || shipment_id || ' were assigned different ranges or types. The strictest limits hold.'
    from silver.logger_assignments semi join this using (shipment_id)
    where not is_cancelled and (coalesce(min_temperature, max_temperature) is not null or shipment_type is not null)
    group by shipment_id
    having count(distinct (min_temperature, max_temperature, status_code(shipment_type))) > 1
*/
with {{ subjects }},

lake as (select coalesce({{ latest_reading }}, '-infinity') as read_until),

assigned as (
  select
    subject_type,
    subject_id,
    'TRUCK' as device_type,
    truck_id as device_id,
    start_time,
    if(ended_at is null, least(end_time, read_until), coalesce(end_time, ended_at)) as ends,
    is_under_way and coalesce(end_time > read_until, true) as is_open
  from subjects
  join silver.truck_assignments on subject_type = 'SHIPMENT' and subject_id = shipment_id
  cross join lake
  where not is_cancelled
  union all
  select
    subject_type,
    subject_id,
    'LOGGER',
    logger_id,
    coalesce(start_time, started_at, first_reading_at),
    coalesce(end_time, ended_at, last_reading_at),
    is_under_way and coalesce(end_time > last_reading_at, true)
  from subjects
  join assigned_loggers on subject_type = 'SHIPMENT' and subject_id = shipment_id
  left join logger_spans using (logger_id)
  union all
  select subject_type, subject_id, 'LOGGER', logger_id, first_reading_at, last_reading_at, false
  from subjects
  join logger_spans on subject_type = 'LOGGER' and subject_id = logger_id
),

marked as (
  select *, coalesce(start_time > max(ends) over earlier, true) as opens_window
  from assigned
  where start_time <= ends
  window earlier as (
    partition by subject_type, subject_id, device_type, device_id
    order by start_time rows between unbounded preceding and 1 preceding
  )
),

windows as (
  select subject_type, subject_id, device_type, device_id, min(start_time) as start_time, max(ends) as end_time, bool_or(is_open) as is_open
  from (
    select *, count(*) filter (opens_window) over (partition by subject_type, subject_id, device_type, device_id order by start_time) as number
    from marked
  )
  group by subject_type, subject_id, device_type, device_id, number
),

dated as (
  select subject_type, subject_id, is_under_way, coalesce(first_start, planned_start, started_at, created_at, 'epoch') as judged_as_of
  from subjects
  left join (
    select subject_type, subject_id, min(start_time) filter (start_time <= ends) as first_start, min(start_time) as planned_start
    from assigned
    group by all
  ) using (subject_type, subject_id)
),

{{ subject_limits }}

select
  subject_type,
  subject_id,
  subject_id as shipment_id,
  device_type,
  device_id,
  start_time,
  end_time,
  is_under_way,
  coalesce(is_open, false) as is_open,
  judged_as_of,
  limits.* exclude (subject_type, subject_id)
from dated
left join windows using (subject_type, subject_id)
left join limits using (subject_type, subject_id)
