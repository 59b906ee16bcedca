description: Products, with their Portuguese category.
exampleFile: olist_products_dataset.csv
key: [product_id]
columns:
  product_id: { type: text, required: value }
  product_category_name: { type: text, required: header }
  product_name_lenght: { type: integer, aliases: [product_name_length] }
  product_description_lenght: { type: integer, aliases: [product_description_length] }
  product_photos_qty: integer
  product_weight_g: { type: number, unit: g }
  product_length_cm: number
  product_height_cm: number
  product_width_cm: number
