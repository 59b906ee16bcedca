description: When each order was delivered, and at what cost.
exampleFile: logistics_info.csv
key: [order_id]
columns:
  order_id: { type: text, required: value }
  actual_delivery_date: { type: date, required: value }
  shipping_cost: money
  shipping_mode: text
  order_status: text
  order_country: text
  customer_id: text
  customer_segment: text
  customer_state: text
  category_id: text
