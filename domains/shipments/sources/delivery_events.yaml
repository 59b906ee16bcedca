description: Scans of shipments on their way.
exampleFile: delivery_events_2025-12-01.csv
key: [event_id]
columns:
  event_id: { type: text, required: value }
  shipment_id: { type: text, required: value }
  event_type: { type: text, required: value }
  event_ts: { type: instant, required: value }
  location_scan: text
  scan_quality: text
