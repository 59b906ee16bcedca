description: The English name of each category.
exampleFile: product_category_name_translation.csv
key: [product_category_name]
columns:
  product_category_name: { type: text, required: value }
  product_category_name_english: { type: text, required: value }
