description: The packed weight of each product.
key: [sku]
columns:
  sku: { type: text, required: value }
  weight_g: { type: integer, required: header }
