/*
description: >-
  Sums and counts of the deliveries for each month, by driver, by truck and by region. The aggregates add these up, so
  that their cost does not grow with the deliveries.
kind: incremental
grain: [delivery_month, dimension, member]
by: delivery_month
follows: [gold.enriched_delivery_performance]
cluster: [delivery_month]
columns:
  dimension: One of driver, truck, region. Always filter on it
  member: The driver_id, truck_id or region, else UNKNOWN
  latest_delivery_date: The greatest delivery_date
  traffic_count: Deliveries whose destination has a traffic_index
  traffic_index_sum: The sum of traffic_index over those
  {{ sum_notes }}
audits:
  every_dimension_adds_up: |
    select dimension from this
    group by dimension
    having sum(delivery_count) <> (select count(*) from gold.enriched_delivery_performance)
*/
with deliveries as (
  select
    delivery_month,
    delivery_date,
    coalesce(driver_id, 'UNKNOWN') as driver_id,
    coalesce(truck_id, 'UNKNOWN') as truck_id,
    coalesce(region, 'UNKNOWN') as region,
    minutes_late,
    alert_count,
    speed_reading_count,
    is_cancelled,
    has_partial_telemetry,
    not is_cancelled and not has_partial_telemetry
      and coalesce(total_fuel_used_liters, total_co2_emitted_kg) is not null as is_measured,
    -- Decimals add up to the same total in any order, and doubles do not.
    if(is_cancelled, null, try_cast(delivery_duration_hours as decimal(18, 4))) as hours,
    try_cast(speed_sum_kmh as decimal(18, 4)) as speeds,
    if(is_cancelled, null, try_cast(trip_distance_km as decimal(18, 4))) as km,
    try_cast(total_fuel_used_liters as decimal(18, 4)) as fuel,
    try_cast(total_co2_emitted_kg as decimal(18, 4)) as co2,
    try_cast(co2e_kg as decimal(18, 7)) as co2e,
    try_cast(cargo_weight_ton * trip_distance_km as decimal(18, 4)) as tonne_kms,
    try_cast(traffic_index as decimal(18, 4)) as traffic
  from gold.enriched_delivery_performance
)

select
  delivery_month,
  case when driver_id is not null then 'driver' when truck_id is not null then 'truck' else 'region' end as dimension,
  coalesce(driver_id, truck_id, region) as member,
  max(delivery_date) as latest_delivery_date,
  count(*) as delivery_count,
  count(minutes_late) as arrived_count,
  count(*) filter (minutes_late > 0) as late_count,
  sum(alert_count)::bigint as alert_count,
  count(hours) as timed_count,
  sum(hours) as total_duration_hours,
  sum(speed_reading_count)::bigint as speed_reading_count,
  sum(speeds) as speed_sum_kmh,
  sum(km) as total_distance_km,
  sum(fuel) as total_fuel_used_liters,
  sum(co2) as total_co2_emitted_kg,
  sum(km) filter (is_measured and fuel is not null) as fuel_distance_km,
  sum(fuel) filter (is_measured and km is not null) as distance_fuel_liters,
  sum(km) filter (is_measured and co2 is not null) as co2_distance_km,
  sum(co2) filter (is_measured and km is not null) as distance_co2_kg,
  sum(tonne_kms) filter (is_measured and co2 is not null) as co2_tonne_km,
  sum(co2) filter (is_measured and tonne_kms is not null) as tonne_km_co2_kg,
  count(traffic) as traffic_count,
  sum(traffic) as traffic_index_sum,
  count(*) filter (is_cancelled) as cancelled_count,
  count(*) filter (has_partial_telemetry and not is_cancelled) as partial_telemetry_count,
  count(*) filter (is_measured) as measured_count,
  sum(co2e) as co2e_kg
from deliveries
group by delivery_month, grouping sets (driver_id, truck_id, region)
