description: Which data logger travels with a shipment, and optionally when and in what range.
exampleFile: logger_assignments.csv
key: [logger_id, shipment_id, start_time]
columns:
  logger_id: { type: text, required: value }
  shipment_id: { type: text, required: value }
  start_time: instant
  end_time: instant
  shipment_type: text
  min_temperature: { type: number, unit: C }
  max_temperature: { type: number, unit: C }
  status: text
