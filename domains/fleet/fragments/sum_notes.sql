delivery_count: Deliveries in any status
  cancelled_count: Cancelled deliveries, which are in no distance, duration or efficiency
  partial_telemetry_count: Other deliveries whose readings span under half of their duration
  measured_count: Deliveries that are neither, and have a fuel or CO₂ reading. Only these are in the fuel and CO₂ ratios
  arrived_count: Deliveries with a planned and an actual time
  late_count: Those that arrived after the planned time
  alert_count: Readings with an alert_type
  timed_count: Deliveries with a duration, cancelled ones aside
  total_duration_hours: The sum of those durations
  speed_reading_count: Readings with a speed
  speed_sum_kmh: The sum of those speeds
  total_distance_km: The sum of trip_distance_km, cancelled deliveries aside
  total_fuel_used_liters: The fuel of all deliveries with readings
  total_co2_emitted_kg: The CO₂ of all deliveries with readings
  co2e_kg: total_fuel_used_liters × fleet.co2eKgPerLitre
  fuel_distance_km: The distance of measured deliveries that have both distance and fuel
  distance_fuel_liters: The fuel of those deliveries
  co2_distance_km: The distance of measured deliveries that have both distance and CO₂
  distance_co2_kg: The CO₂ of those deliveries
  co2_tonne_km: Cargo weight × distance, of measured deliveries that have both and CO₂
  tonne_km_co2_kg: The CO₂ of those deliveries
