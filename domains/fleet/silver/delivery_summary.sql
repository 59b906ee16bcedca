/*
description: >-
  Each delivery, merged from its events and summed over its readings. A field comes from the last update that has it,
  else from the FleetEvent. Without readings, speed, temperature, fuel, CO₂ and their ratios are null.
kind: incremental
grain: [delivery_id]
by: delivery_id
follows: [silver.fleet_events, silver.truck_telemetry]
cluster: [delivery_id]
columns:
  truck_id: The events', else the readings'
  location_key: delivery_location in lower case
  planned_delivery_ts: The events' delivery_time
  delivery_ts: actual_delivery_ts, else planned_delivery_ts
  delivery_duration_hours: delivery_ts minus pickup_ts; null if that is negative
  is_cancelled: The status is CANCELLED or CANCELED
  reading_count: Readings of the delivery, outliers aside
  has_partial_telemetry: It has readings, and from the first to the last they span under half of its duration
  alert_count: Readings with an alert_type
  speed_reading_count: Readings with a speed
  speed_sum_kmh: The sum of those speeds
  avg_speed_kmh: speed_sum_kmh / speed_reading_count
  max_engine_temp_celsius: The greatest engine_temp
  avg_engine_temp_celsius: The mean engine_temp
  total_fuel_used_liters: The sum of fuel_used, or the greatest if fleet.fuelReadings is cumulative
  total_co2_emitted_kg: The same for co2_emitted
  co2e_kg: total_fuel_used_liters × fleet.co2eKgPerLitre
  fuel_efficiency_km_per_liter: trip_distance_km / total_fuel_used_liters
  co2_efficiency_kg_per_km: total_co2_emitted_kg / trip_distance_km
warnings:
  readings_fit_the_setting: |
    with steps as (
      select delivery_id, fuel_used - lag(fuel_used) over (partition by delivery_id order by event_timestamp) as step
      from silver.truck_telemetry
      where fuel_used is not null and not is_outlier
    ),
    trips as (
      select min(step) >= 0 as only_rises, count(*) filter (step > 0) as rises
      from steps
      group by delivery_id
      having bool_or(step <> 0)
    )
    select 'The fuel readings look cumulative: in nearly every trip they only rise, so their sum overstates fuel and CO₂. '
      || 'If they are, set fleet.fuelReadings to "cumulative".'
    from trips
    having {{ settings.fleet.fuelReadings }} = 'interval' and avg(only_rises::int) >= 0.9
      -- n readings fall into rising order by chance once in n! times. It takes odds of 100 to 1 to warn.
      and sum(lgamma(rises + 2)) filter (only_rises) >= ln(100)
    union all
    select 'The fuel readings do not look cumulative: in most trips they also fall, so the greatest understates fuel and CO₂. '
      || 'If each covers the time since the one before, set fleet.fuelReadings to "interval".'
    from trips
    having {{ settings.fleet.fuelReadings }} = 'cumulative' and count(*) >= 5 and avg(only_rises::int) < 0.5
*/
with deliveries as (
  select
    delivery_id,
    arg_max(columns(* exclude (delivery_id, precedence)), precedence)
  from (
    select
      delivery_id,
      {{ delivery_fields }},
      ((event_type = 'FleetUpdateEvent')::bigint << 40) + _rank as precedence
    from silver.fleet_events
  )
  group by delivery_id
),

-- Decimals add up to the same total in any order, and doubles do not.
readings as (
  select
    * replace (
      try_cast(speed as decimal(18, 6)) as speed,
      try_cast(fuel_used as decimal(18, 6)) as fuel_used,
      try_cast(co2_emitted as decimal(18, 6)) as co2_emitted
    )
  from silver.truck_telemetry
  where not is_outlier
),

trips as (
  select
    delivery_id,
    min(truck_id) as reporting_truck_id,
    count(*) as readings,
    count(alert_type) as alerts,
    count(speed) as speeds,
    sum(speed) as speed_sum,
    max(engine_temp) as greatest_temp,
    ratio(sum(try_cast(engine_temp as decimal(18, 6))), count(try_cast(engine_temp as decimal(18, 6)))) as mean_temp,
    epoch_us(max(event_timestamp)) - epoch_us(min(event_timestamp)) as span_micros,
    if({{ settings.fleet.fuelReadings }} = 'cumulative', max(fuel_used), sum(fuel_used)) as fuel,
    if({{ settings.fleet.fuelReadings }} = 'cumulative', max(co2_emitted), sum(co2_emitted)) as co2
  from readings
  group by delivery_id
)

select
  delivery_id,
  delivery_status,
  coalesce(deliveries.truck_id, reporting_truck_id) as truck_id,
  driver_id,
  customer_id,
  cargo_type,
  cargo_weight_ton,
  pickup_location,
  delivery_location,
  lower(delivery_location) as location_key,
  traffic_condition,
  pickup_time as pickup_ts,
  delivery_time as planned_delivery_ts,
  actual_delivery_time as actual_delivery_ts,
  coalesce(actual_delivery_time, delivery_time) as delivery_ts,
  case when delivery_ts >= pickup_ts then round((epoch_us(delivery_ts) - epoch_us(pickup_ts)) / 3.6e9, 2) end
    as delivery_duration_hours,
  round(deliveries.trip_distance_km, 2) as trip_distance_km,
  coalesce(readings, 0) as reading_count,
  coalesce(alerts, 0) as alert_count,
  coalesce(speeds, 0) as speed_reading_count,
  speed_sum::double as speed_sum_kmh,
  round(ratio(speed_sum, speeds), 2) as avg_speed_kmh,
  round(greatest_temp, 2) as max_engine_temp_celsius,
  round(fuel, 2)::double as total_fuel_used_liters,
  round(co2, 2)::double as total_co2_emitted_kg,
  round(ratio(deliveries.trip_distance_km, fuel), 2) as fuel_efficiency_km_per_liter,
  round(ratio(co2, deliveries.trip_distance_km), 2) as co2_efficiency_kg_per_km,
  round(mean_temp, 2) as avg_engine_temp_celsius,
  round(total_fuel_used_liters * {{ settings.fleet.co2eKgPerLitre }}, 7) as co2e_kg,
  delivery_status in ('CANCELLED', 'CANCELED') as is_cancelled,
  coalesce(2 * span_micros < epoch_us(delivery_ts) - epoch_us(pickup_ts), false) as has_partial_telemetry
from deliveries
left join trips using (delivery_id)
