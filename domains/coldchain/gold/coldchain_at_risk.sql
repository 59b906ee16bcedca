/*
description: >-
  Cold-chain shipments under way that have used half of their allowed minutes, whose last hour's trend leaves the range
  within the next, or whose sensor has gone silent. It is as of the latest reading in the lake.
kind: full
grain: [shipment_id]
columns:
  reason: A sentence with the figures for each warning that holds
  minutes_to_limit: Until the trend leaves the range, 0 if it has; without a trend, the allowed minutes that are left
  warning: The first that holds of TREND, SILENT and ALLOWANCE
  shipment_type: The type that gave its limits
alerts: |
  select shipment_id as key, 'Shipment ' || shipment_id || ' is at risk of losing its temperature' as title, reason as detail
  from gold.coldchain_at_risk
  -- A failed one has had its own alert.
  where verdict <> 'FAIL'
  order by minutes_to_limit, shipment_id
*/
with under_way as (
  select *, minutes_above + minutes_below as minutes_out from gold.temperature_verdicts where is_under_way
),

last_hours as (
  select
    *,
    (epoch_us(last_reading_at) - epoch_us(max(last_reading_at) over sensor)) / 60e6 as minute
  from gold.temperature_runs
  where is_recent
  window sensor as (partition by subject_id, device_type, device_id, sensor_id)
  qualify minute >= -60
),

-- A straight line through each sensor's last hour. Over a shorter time, noise would pass for a trend.
lines as (
  select
    subject_id,
    max(last_reading_at) as read_at,
    arg_max(last_temperature, minute) as temperature,
    round(regr_intercept(last_temperature, minute), 6) as level,
    round(60 * regr_slope(last_temperature, minute), 6) as per_hour
  from last_hours
  group by subject_id, device_type, device_id, sensor_id
  having min(minute) <= -30 or (count(*) >= 3 and min(minute) <= -15)
),

trends as (
  select
    subject_id,
    temperature,
    per_hour,
    if(per_hour > 0, max_threshold, min_threshold) as approached,
    if(sign(temperature - approached) = sign(per_hour), 0, greatest(60 * (approached - level) / per_hour, 0)) as minutes_to_leave
  from lines
  join under_way using (subject_id)
  where per_hour <> 0 and approached is not null and 60 * (approached - level) / per_hour <= 60
    and read_at + {{ hold }} > {{ latest_reading }}
  qualify row_number() over (partition by subject_id order by minutes_to_leave, abs(per_hour) desc, temperature) = 1
),

-- A logger is mostly read on arrival, so only a truck can go silent.
silences as (
  select subject_id, (epoch_us(max(end_time)) - epoch_us(coalesce(max(heard_at), min(start_time)))) / 60e6 as silent_minutes
  from gold.temperature_windows
  left join (
    select subject_id, device_id, window_start as start_time, max(last_reading_at) as heard_at
    from gold.temperature_runs
    where subject_type = 'SHIPMENT' and device_type = 'TRUCK' and subject_id in (select subject_id from under_way)
    group by all
  ) using (subject_id, device_id, start_time)
  where is_open and device_type = 'TRUCK'
  group by subject_id, device_id, start_time
  -- One truck that is heard is enough.
  qualify row_number() over (partition by subject_id order by silent_minutes) = 1
    and silent_minutes > {{ settings.coldchain.holdMinutes }}
),

warned as (
  select *, minutes_out > 0 and minutes_out >= allowed_minutes / 2 as has_used_half
  from under_way
  left join trends using (subject_id)
  left join silences using (subject_id)
)

select
  subject_id as shipment_id,
  concat_ws(
    ' ',
    printf(
      'It is at %g °C and %s by %.1f °C an hour, %s its limit of %g °C%s.',
      round(temperature, 2), if(per_hour > 0, 'warming', 'cooling'), abs(per_hour),
      if(sign(temperature - approached) = sign(per_hour), 'past', 'and would pass'), approached,
      if(sign(temperature - approached) = sign(per_hour), '', printf(' in about %.0f minutes', minutes_to_leave))
    ),
    printf('Its sensor has been silent for %.0f minutes.', silent_minutes),
    if(has_used_half, printf('It has used %.10g of its %.10g allowed minutes out of range.', round(minutes_out, 2), allowed_minutes), null)
  ) as reason,
  round(coalesce(minutes_to_leave, if(has_used_half, greatest(allowed_minutes - minutes_out, 0), null)), 2) as minutes_to_limit,
  case when minutes_to_leave is not null then 'TREND' when silent_minutes is not null then 'SILENT' else 'ALLOWANCE' end as warning,
  range_type as shipment_type,
  verdict
from warned
where minutes_to_leave is not null or silent_minutes is not null or has_used_half
