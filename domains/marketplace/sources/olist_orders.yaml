description: Orders, with their status and dates.
exampleFile: olist_orders_dataset.csv
key: [order_id]
columns:
  order_id: { type: text, required: value }
  customer_id: { type: text, required: value }
  order_status: { type: text, required: header }
  order_purchase_timestamp: { type: instant, required: value }
  order_approved_at: instant
  order_delivered_carrier_date: instant
  order_delivered_customer_date: { type: instant, required: header }
  order_estimated_delivery_date: { type: instant, required: header }
