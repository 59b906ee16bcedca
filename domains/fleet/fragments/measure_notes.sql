{{ sum_notes }}
  measured_pct: 100 × measured_count / (delivery_count − cancelled_count)
  late_pct: 100 × late_count / arrived_count
  avg_delivery_duration_hours: total_duration_hours / timed_count
  avg_speed_kmh: speed_sum_kmh / speed_reading_count
  fuel_efficiency_km_per_liter: fuel_distance_km / distance_fuel_liters
  co2_efficiency_kg_per_km: distance_co2_kg / co2_distance_km
  co2_g_per_tonne_km: 1000 × tonne_km_co2_kg / co2_tonne_km
