/*
description: Each row of silver.delivery_summary with its driver, truck and destination. An unmatched id loses no row.
kind: incremental
grain: [delivery_id]
by: delivery_id
follows: [silver.delivery_summary]
lookups:
  silver.driver_details: driver_id
  silver.truck_details: truck_id
  silver.location_details: location_key
cluster: [delivery_id]
sameRowsAs: silver.delivery_summary
columns:
  delivery_date: The day of pickup_ts in the settings' timeZone
  delivery_month: The first day of that month; 1900-01-01 while there is no pickup time
  delivery_location_name: The location's name, or the event's own words where none matches
  co2_g_per_tonne_km: 1000 × total_co2_emitted_kg / (cargo_weight_ton × trip_distance_km)
  minutes_late: actual_delivery_ts minus planned_delivery_ts, and 0 when early; null without both
*/
select
  summary.* exclude (delivery_location, location_key),
  local_date(pickup_ts, {{ settings.timeZone }}) as delivery_date,
  coalesce(date_trunc('month', delivery_date)::date, date '1900-01-01') as delivery_month,
  driver_name,
  experience_level,
  truck_model,
  emission_standard,
  last_maintenance_date,
  load_capacity_tons,
  coalesce(location_name, delivery_location) as delivery_location_name,
  region,
  traffic_index,
  round(ratio(1000 * total_co2_emitted_kg, cargo_weight_ton * trip_distance_km), 2) as co2_g_per_tonne_km,
  case
    when actual_delivery_ts > planned_delivery_ts
      then round((epoch_us(actual_delivery_ts) - epoch_us(planned_delivery_ts)) / 6e7, 2)
    when actual_delivery_ts <= planned_delivery_ts then 0
  end as minutes_late
from silver.delivery_summary as summary
left join silver.driver_details using (driver_id)
left join silver.truck_details using (truck_id)
left join silver.location_details using (location_key)
