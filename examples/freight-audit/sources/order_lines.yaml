description: What each order held.
key: [order_id, sku]
columns:
  order_id: { type: text, required: value, aliases: [Order No] }
  sku: { type: text, required: value }
  # Not required in every row: a rejected line would make its order seem lighter.
  quantity: { type: integer, required: header }
