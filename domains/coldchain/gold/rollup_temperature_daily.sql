/*
description: >-
  Sums and counts of each cold-chain shipment's readings for each day. The analytics add these up, so that their cost
  does not grow with the readings.
kind: incremental
grain: [reading_date, shipment_id]
by: reading_date
follows: [silver.iot_telemetry, gold.sensor_days]
margin: 1
touches:
  gold.shipment_legs: select reading_date from gold.sensor_days semi join changed on {{ day_is_in_leg }}
cluster: [reading_date]
columns:
  reading_count: Readings of the shipment's trucks within its legs, without outliers
  total_temperature: Their sum, as a decimal so that a mean on a limit is exactly on it
  min_temperature: The coldest of them
  max_temperature: The warmest of them
  total_kinetic_rate: The sum of exp(-10,000 K / temperature)
  excursion_count: Readings outside the range
  seconds_out_of_range: From each such reading to the truck's next within 24 hours, but not past the end of the leg
*/
-- Joining on the day as well keeps a reading from being compared with every leg that its truck ever drove.
with leg_days as (
  select shipment_legs.*, reading_date from gold.shipment_legs join gold.sensor_days on {{ day_is_in_leg }}
),

readings as (
  select
    truck_id,
    "timestamp",
    temperature,
    reading_date,
    lead(epoch_us("timestamp")) over (partition by truck_id order by "timestamp") - epoch_us("timestamp") as micros_to_next
  from silver.iot_telemetry
  where not is_outlier
),

carried as (
  select
    *,
    coalesce(temperature < min_threshold or temperature > max_threshold, false) as is_excursion,
    if(micros_to_next <= 86400e6, least(micros_to_next, epoch_us(end_time) - epoch_us("timestamp")), 0) as micros_held
  from readings
  join leg_days using (truck_id, reading_date)
  where "timestamp" between start_time and coalesce(end_time, 'infinity')
)

select
  reading_date,
  shipment_id,
  count(*) as reading_count,
  sum(temperature::decimal(12, 6))::decimal(18, 6) as total_temperature,
  min(temperature) as min_temperature,
  max(temperature) as max_temperature,
  fsum(exp(-10000 / (temperature + 273.15))) as total_kinetic_rate,
  count(*) filter (is_excursion) as excursion_count,
  sum(if(is_excursion, micros_held, 0)) / 1e6 as seconds_out_of_range
from carried
group by reading_date, shipment_id
