description: Readings that a truck sends during a delivery.
exampleFile: truck_telemetry.jsonl
key: [delivery_id, event_timestamp]
columns:
  delivery_id: { type: text, required: value }
  event_timestamp: { type: instant, required: value }
  truck_id: text
  speed: { type: number, unit: km/h }
  fuel_used: { type: number, unit: l }
  co2_emitted: { type: number, unit: kg }
  engine_temp: { type: number, unit: C }
  alert_type: text
  traffic_condition: text
  event_type: text
  event_date: text
