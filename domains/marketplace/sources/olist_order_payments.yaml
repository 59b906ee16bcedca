description: The payments of each order.
exampleFile: olist_order_payments_dataset.csv
key: [order_id, payment_sequential]
columns:
  order_id: { type: text, required: value }
  payment_sequential: { type: integer, required: value }
  payment_type: text
  payment_installments: integer
  payment_value: { type: money, required: header }
