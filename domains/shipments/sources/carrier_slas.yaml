description: The days that a carrier has contracted, for all its shipments or for a service or lane.
exampleFile: carrier_contracts.csv
key: [carrier_id, service_type, origin, destination, valid_from]
columns:
  carrier_id: { type: text, required: value }
  sla_days: { type: integer, required: value }
  service_type: text
  origin: text
  destination: text
  valid_from: date
  working_days: boolean
