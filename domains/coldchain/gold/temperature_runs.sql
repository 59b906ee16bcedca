/*
description: >-
  Each unbroken run of one sensor's readings that are all within, above or below a subject's range, cut at midnight
  (UTC) and at the ends of a window. The verdicts add these up, so that their cost does not grow with the readings.
kind: incremental
grain: [subject_type, subject_id, device_type, device_id, sensor_id, window_start, first_reading_at, state]
by: reading_date
follows: [silver.iot_readings, gold.sensor_days, silver.logger_readings, gold.logger_days, silver.temperature_conflicts]
margin: {{ settings.coldchain.holdMinutes }} minutes
touches:
  # A window of which only the end moved, as an open one's does with each batch, touches only the days around that end.
  gold.temperature_windows: |
    select reading_date
    from (select reading_date from gold.sensor_days union select reading_date from gold.logger_days)
    semi join (
      select
        if(versions = 2, earliest_end - interval 1 hour, start_time) - {{ hold }} as since,
        until
      from (select * exclude (end_time), count(*) as versions, min(end_time) as earliest_end, max(end_time) as until from changed group by all)
    ) on reading_date between local_date(since, null) and local_date(until, null)
cluster: [reading_date]
columns:
  reading_date: The day on which its readings were taken
  state: WITHIN (also without a range), HIGH or LOW. CONFLICT stands for the repeats of one reading that are out of range, and holds no time
  started_at: When its first reading starts to hold in the window
  ended_at: When its last reading stops holding in the window
  reading_count: Its readings, but for any that an earlier window of the same device counts
  held_seconds: From started_at to ended_at
  degree_seconds: The sum of each temperature times the seconds that it holds
  kinetic_seconds: The sum of exp(-10,000 K / temperature) times the seconds that it holds
  checksum: A sum over the counted readings' times and temperatures, which shows a change in them
  is_recent: It is near the end of an open window, where runs are cut every five minutes so that they show the trend
*/
with windows as materialized (
  select
    *,
    row_number() over ()::integer as window_number,
    lag(end_time) over (partition by subject_type, subject_id, device_type, device_id order by start_time) as previous_end
  from gold.temperature_windows
  where device_id is not null
),

-- Joining on the day as well keeps a reading from being compared with every window that its device ever had.
window_days as materialized (
  select windows.*, reading_date
  from windows
  join (select reading_date from gold.sensor_days union select reading_date from gold.logger_days)
    on reading_date between local_date(start_time - {{ hold }}, null) and local_date(end_time, null)
),

readings as (
  select window_number, sensor_id, "timestamp", temperature, start_time, end_time, min_threshold, max_threshold
  from silver.iot_readings as readings
  join window_days on device_type = 'TRUCK' and device_id = truck_id and window_days.reading_date = readings.reading_date
  union all
  select window_number, null, "timestamp", temperature, start_time, end_time, min_threshold, max_threshold
  from silver.logger_readings as readings
  join window_days on device_type = 'LOGGER' and device_id = logger_id and window_days.reading_date = readings.reading_date
),

-- Only these few columns are sorted. Times are microseconds, whose arithmetic needs no calendar.
series as (
  select
    window_number,
    sensor_id,
    epoch_us("timestamp") as taken,
    temperature,
    (coalesce(temperature > max_threshold, false)::tinyint - coalesce(temperature < min_threshold, false)::tinyint) as side
  from readings
  where epoch_us("timestamp") between epoch_us(start_time) - epoch_us({{ hold }}) and epoch_us(end_time)
    and not {{ is_sensor_fault }}
),

neighbours as (
  select
    *,
    least(lead(taken) over sensor, taken + epoch_us({{ hold }})) as holds_until,
    coalesce(
      side <> lag(side) over sensor
        or taken - lag(taken) over sensor > epoch_us({{ hold }})
        or taken // 86400000000 <> lag(taken) over sensor // 86400000000,
      true
    ) as opens_run
  from series
  window sensor as (partition by window_number, sensor_id order by taken)
),

numbered as (
  select
    *,
    count(*) filter (opens_run) over (partition by window_number, sensor_id order by taken rows unbounded preceding) as run_number
  from neighbours
),

held as (
  select
    numbered.*,
    greatest(taken, epoch_us(start_time)) as starts,
    least(holds_until, epoch_us(end_time)) as ends,
    coalesce(taken > epoch_us(previous_end), true) as is_counted,
    if(is_open and taken >= epoch_us(end_time) - 3600000000 - epoch_us({{ hold }}), taken // 300000000, null) as recent_slot,
    -- Whole millionths of a degree add up to the same sum in any order.
    {{ millionths }} as millionths
  from numbered
  join windows using (window_number)
  where holds_until > epoch_us(start_time)
),

runs as materialized (
  select
    window_number,
    sensor_id,
    ['LOW', 'WITHIN', 'HIGH'][side + 2] as state,
    make_timestamptz(min(taken)) as first_reading_at,
    make_timestamptz(max(taken)) as last_reading_at,
    make_timestamptz(min(starts)) as started_at,
    make_timestamptz(max(ends)) as ended_at,
    count(*) filter (is_counted) as reading_count,
    min(temperature) as min_temperature,
    max(temperature) as max_temperature,
    arg_max(temperature, taken) as last_temperature,
    sum(ends - starts) / 1e6 as held_seconds,
    sum(millionths::hugeint * (ends - starts)) / 1e12 as degree_seconds,
    fsum(if(temperature > -273.15, exp(-10000 / (temperature + 273.15)), 0) * (ends - starts) / 1e6) as kinetic_seconds,
    (sum(if(is_counted, (taken % 1000003 + 1) * (millionths + 1000000000001), 0)) % {{ checksum_modulus }})::bigint as checksum,
    recent_slot is not null as is_recent
  from held
  group by window_number, sensor_id, run_number, side, recent_slot
),

-- A conflicting repeat counts where it was taken in the window, or where the reading that was kept holds into it.
conflicts as (
  select
    window_number,
    repeats.sensor_id,
    'CONFLICT' as state,
    "timestamp" as first_reading_at,
    "timestamp" as last_reading_at,
    0 as reading_count,
    min(temperature) as min_temperature,
    max(temperature) as max_temperature,
    (sum(distinct (epoch_us("timestamp") % 1000003 + 1) * ({{ millionths }} + 1000000000002)) % {{ checksum_modulus }})::bigint as checksum,
    false as is_recent
  from silver.temperature_conflicts as repeats
  join window_days using (device_type, device_id, reading_date)
  where (temperature < min_threshold or temperature > max_threshold) and not {{ is_sensor_fault }}
    and (
      "timestamp" between start_time and end_time
      or (window_number, coalesce(sensor_id, ''), "timestamp") in (select (window_number, coalesce(sensor_id, ''), first_reading_at) from runs)
    )
  group by all
)

select
  local_date(first_reading_at, null) as reading_date,
  subject_type,
  subject_id,
  device_type,
  device_id,
  start_time as window_start,
  runs.* exclude (window_number)
from (from runs union all by name from conflicts) as runs
join windows using (window_number)
