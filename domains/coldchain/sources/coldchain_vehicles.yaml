description: The trucks that assignments name.
exampleFile: coldchain_vehicles.csv
key: [vehicle_id]
columns:
  vehicle_id: { type: text, required: value }
  license_plate: { type: text, required: value }
  vehicle_type: text
  capacity_kg: { type: number, unit: kg }
  has_refrigeration: boolean
  status: text
