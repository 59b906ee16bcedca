description: Updates of temperature-controlled shipments, each with the time at which it was made.
exampleFile: coldchain_shipments.csv
key: [shipment_id]
columns:
  shipment_id: { type: text, required: value }
  order_id: { type: text, required: value }
  shipment_type: { type: text, required: value }
  status: { type: text, required: value }
  updated_at: { type: instant, required: value }
  created_at: instant
  origin_warehouse_id: text
  dest_warehouse_id: text
  destination_city: text
  assigned_driver_id: text
  assigned_truck_id: text
  shipment_start_time: instant
  shipment_end_time: instant
  expected_delivery_date: date
  actual_delivery_date: date
