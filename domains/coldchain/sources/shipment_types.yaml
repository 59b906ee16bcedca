description: Temperature ranges that add to the built-in ones, or replace them.
exampleFile: shipment_types.csv
key: [type_name, valid_from]
columns:
  type_name: { type: text, required: value }
  min_temperature: { type: number, unit: C }
  max_temperature: { type: number, unit: C }
  allowed_minutes: number
  freeze_limit: { type: number, unit: C }
  heat_limit: { type: number, unit: C }
  valid_from: instant
