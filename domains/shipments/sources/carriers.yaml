description: Carriers and the days that they promise.
exampleFile: carriers.csv
key: [carrier_id]
columns:
  carrier_id: { type: text, required: value }
  carrier_name: { type: text, required: value }
  mode: text
  sla_days: integer
  is_active: boolean
