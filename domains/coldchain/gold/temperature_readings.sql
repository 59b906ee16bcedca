/*
description: Each reading behind a subject's verdict, and the sensor faults and conflicting repeats among them.
kind: view
grain: []
columns:
  state: WITHIN (also without a range), HIGH, LOW or FAULT
  is_conflict: It repeats a reading with another value. It holds no time, and can only ask for a review
  expires_at: When it stops holding, unless its sensor's next reading comes sooner
*/
with readings as (
  select 'TRUCK' as device_type, truck_id as device_id, sensor_id, "timestamp", temperature, false as is_conflict, _arrival
  from silver.iot_readings
  union all
  select 'LOGGER', logger_id, null, "timestamp", temperature, false, _arrival from silver.logger_readings
  union all
  select device_type, device_id, sensor_id, "timestamp", temperature, true, _arrival from silver.temperature_conflicts
),

windows as (
  select
    *,
    lag(end_time) over (partition by subject_id, subject_type, device_type, device_id order by start_time) as previous_end
  from gold.temperature_windows
)

select
  windows.subject_type,
  windows.subject_id,
  readings.*,
  if({{ is_sensor_fault }}, 'FAULT', {{ reading_state }}) as state,
  "timestamp" + {{ hold }} as expires_at
from windows
join readings using (device_type, device_id)
-- The reading that holds into a window is the first of one of its runs.
left join (
  select subject_type, subject_id, device_type, device_id, sensor_id, window_start, first_reading_at
  from gold.temperature_runs
  where first_reading_at < window_start and state <> 'CONFLICT'
) as held
  on (held.subject_type, held.subject_id, held.device_type, held.device_id, held.sensor_id, window_start, first_reading_at)
    is not distinct from (windows.subject_type, windows.subject_id, readings.device_type, readings.device_id, readings.sensor_id, start_time, "timestamp")
where "timestamp" between start_time - {{ hold }} and end_time
  and "timestamp" > coalesce(previous_end, '-infinity')
  and ("timestamp" >= start_time or first_reading_at is not null)
