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
  seconds_out_of_range: From each such reading to its sensor's next within 24 hours, but not past the end of the leg. Of a truck's probes, the worst counts
*/
-- Joining on the day as well keeps a reading from being compared with every leg that its truck ever drove.
with leg_days as (
  select shipment_legs.*, reading_date from gold.shipment_legs join gold.sensor_days on {{ day_is_in_leg }}
),

readings as (
  select
    truck_id,
    sensor_id,
    "timestamp",
    temperature,
    reading_date,
    lead(epoch_us("timestamp")) over (partition by truck_id, sensor_id order by "timestamp") - epoch_us("timestamp") as micros_to_next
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
),

probes as (
  select
    reading_date,
    shipment_id,
    count(*) as readings,
    sum(temperature::decimal(12, 6)) as total,
    min(temperature) as coldest,
    max(temperature) as warmest,
    fsum(exp(-10000 / (temperature + 273.15))) as kinetic_rate,
    count(*) filter (is_excursion) as excursions,
    sum(if(is_excursion, micros_held, 0)) as micros_out,
    row_number() over (partition by reading_date, shipment_id, truck_id order by micros_out desc) = 1 as is_worst
  from carried
  group by reading_date, shipment_id, truck_id, sensor_id
)

select
  reading_date,
  shipment_id,
  sum(readings)::bigint as reading_count,
  sum(total)::decimal(18, 6) as total_temperature,
  min(coldest) as min_temperature,
  max(warmest) as max_temperature,
  fsum(kinetic_rate) as total_kinetic_rate,
  sum(excursions)::bigint as excursion_count,
  sum(micros_out) filter (is_worst) / 1e6 as seconds_out_of_range
from probes
group by reading_date, shipment_id
