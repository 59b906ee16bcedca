description: The items of each order, one row for each unit sold.
exampleFile: olist_order_items_dataset.csv
key: [order_id, order_item_id]
columns:
  order_id: { type: text, required: value }
  order_item_id: { type: integer, required: value }
  product_id: { type: text, required: value }
  seller_id: { type: text, required: value }
  shipping_limit_date: instant
  price: { type: money, required: header }
  freight_value: money
