description: The orders that shipments fulfil.
exampleFile: coldchain_orders.csv
key: [order_id]
columns:
  order_id: { type: text, required: value }
  customer_id: { type: text, required: value }
  total_amount: { type: money, required: value }
  order_date: date
  priority: text
  status: text
