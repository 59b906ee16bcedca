/*
description: Readings with an impossible temperature, or a position that jumps away and back.
kind: incremental
grain: [truck_id, sensor_id, timestamp]
by: reading_date
follows: [silver.iot_readings]
# No two places on earth are 150 km/h apart after 134 hours, so older neighbours cannot matter.
margin: 6
outliers: iot_telemetry
*/
with positions as (
  select
    truck_id,
    coalesce(sensor_id, '') as sensor,
    epoch_us("timestamp") as micros,
    radians(latitude) as phi,
    radians(longitude) as lam
  from silver.iot_readings
  where latitude is not null and longitude is not null
),

-- The haversine distance from the position before. Few hops are too fast, so only those are kept.
fast_hops as materialized (
  select truck_id, sensor, lag(micros) over track as left_at, micros as arrived_at
  from positions
  window track as (partition by truck_id, sensor order by micros)
  qualify 2 * 6371 * asin(sqrt(least(1, abs(
    pow(sin((phi - lag(phi) over track) / 2), 2)
      + cos(phi) * cos(lag(phi) over track) * pow(sin((lam - lag(lam) over track) / 2), 2)
  )))) > 150 * (arrived_at - left_at) / 3.6e9
),

spikes as (
  select truck_id, sensor, make_timestamptz(arrived_at) as "timestamp", true as is_spike from fast_hops
  intersect
  select truck_id, sensor, make_timestamptz(left_at), true from fast_hops
)

select
  truck_id,
  "timestamp",
  sensor_id,
  reading_date,
  _arrival,
  _source_row,
  'OUTLIER_DETECTED' as _reject_reason,
  if(
    temperature between -40 and 60,
    'The position implies over 150 km/h from the reading before and to the one after',
    'The temperature ' || temperature || ' is outside -40 to 60 °C'
  ) as _reject_detail
from (select *, coalesce(sensor_id, '') as sensor from silver.iot_readings)
left join spikes using (truck_id, sensor, "timestamp")
where is_spike or temperature not between -40 and 60
