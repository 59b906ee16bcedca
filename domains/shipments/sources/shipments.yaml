description: Shipment extracts. A later file may restate a shipment.
exampleFile: shipment_daily_2025-12-01.csv
daily: true
key: [shipment_id]
typical: [shipment_cost, delivery_status]
columns:
  shipment_id: { type: text, required: value }
  shipment_date: { type: date, required: value }
  shipment_cost: money
  delivery_status: text
  warehouse_id: text
  region_id: text
  carrier_id: text
  is_fragile: boolean
  delivery_date: date
  delivery_days: integer
  package_weight_kg: { type: number, unit: kg }
  declared_value_inr: money
  payment_type: text
  priority_level: text
  created_ts: instant
  promised_date: date
  days_late: integer
  is_late: boolean
  origin: text
  destination: text
  customer_id: text
  service_type: text
  transport_mode: text
  currency: text
  distance_km: { type: number, unit: km }
