delivery_status, truck_id, driver_id, customer_id, pickup_time, delivery_time, actual_delivery_time,
  trip_distance_km, cargo_weight_ton, cargo_type, pickup_location, delivery_location, traffic_condition
