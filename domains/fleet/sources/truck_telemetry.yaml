description: Readings that a truck sends during a delivery.
exampleFile: truck_telemetry.jsonl
key: [delivery_id, event_timestamp]
columns:
  delivery_id: { type: text, required: value }
  event_timestamp: { type: instant, required: value }
  truck_id: text
  speed: number
  fuel_used: number
  co2_emitted: number
  engine_temp: number
  alert_type: text
  traffic_condition: text
  event_type: text
  event_date: text
