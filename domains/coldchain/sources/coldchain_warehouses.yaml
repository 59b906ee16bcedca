description: Where shipments start and end.
exampleFile: coldchain_warehouses.csv
key: [warehouse_id]
columns:
  warehouse_id: { type: text, required: value }
  name: { type: text, required: value }
  city: text
  state: text
  pincode: text
  latitude: number
  longitude: number
  capacity_sqft: number
