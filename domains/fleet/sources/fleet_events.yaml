description: A FleetEvent plans a delivery, and each FleetUpdateEvent changes some of its fields.
exampleFile: fleet_events.jsonl
key: [delivery_id]
columns:
  delivery_id: { type: text, required: value }
  delivery_status: { type: text, required: value }
  event_type: text
  truck_id: text
  driver_id: text
  customer_id: text
  pickup_time: instant
  delivery_time: instant
  actual_delivery_time: instant
  trip_distance_km: { type: number, unit: km }
  cargo_weight_ton: { type: number, unit: t }
  cargo_type: text
  pickup_location: text
  delivery_location: { type: text, aliases: [location] }
  traffic_condition: text
  # No model reads it, so as text it can never make a file's dates ambiguous.
  event_date: text
