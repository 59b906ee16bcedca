description: Temperature ranges that add to the built-in ones, or replace them.
exampleFile: shipment_types.csv
key: [type_name, valid_from]
columns:
  type_name: { type: text, required: value }
  min_temperature: number
  max_temperature: number
  allowed_minutes: number
  freeze_limit: number
  heat_limit: number
  valid_from: instant
