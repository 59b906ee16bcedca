description: Who drives the trucks.
exampleFile: coldchain_drivers.csv
key: [driver_id]
columns:
  driver_id: { type: text, required: value }
  name: { type: text, required: value }
  phone_number: text
  license_number: text
  status: text
  rating: number
