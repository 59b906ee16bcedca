delivery_count: Deliveries in any status
  arrived_count: Deliveries with a planned and an actual time
  late_count: Those that arrived after the planned time
  alert_count: Readings with an alert_type
  timed_count: Deliveries with a duration
  total_duration_hours: The sum of those durations
  speed_reading_count: Readings with a speed
  speed_sum_kmh: The sum of those speeds
  total_distance_km: The sum of trip_distance_km
  total_fuel_used_liters: The fuel of all deliveries with readings
  total_co2_emitted_kg: The CO₂ of all deliveries with readings
  fuel_distance_km: The distance of deliveries that have both distance and fuel
  distance_fuel_liters: The fuel of those deliveries
  co2_distance_km: The distance of deliveries that have both distance and CO₂
  distance_co2_kg: The CO₂ of those deliveries
  co2_tonne_km: Cargo weight × distance, of deliveries that have both and CO₂
  tonne_km_co2_kg: The CO₂ of those deliveries
