description: Warehouses and their daily capacity.
exampleFile: warehouses.csv
key: [warehouse_id]
columns:
  warehouse_id: { type: text, required: value }
  warehouse_name: { type: text, required: value }
  city: text
  state: text
  region_id: text
  capacity_tpd: number
  is_active: boolean
