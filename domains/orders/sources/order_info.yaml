description: What was ordered, from where, and for which day.
exampleFile: order_info.csv
key: [order_id]
columns:
  order_id: { type: text, required: value }
  expected_delivery_date: { type: date, required: value }
  order_date: date
  order_country: text
  warehouse_id: text
  category_name: text
  department_name: text
  order_item_quantity: integer
