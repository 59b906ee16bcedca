description: Sellers and where they are.
exampleFile: olist_sellers_dataset.csv
key: [seller_id]
columns:
  seller_id: { type: text, required: value }
  seller_zip_code_prefix: text
  seller_city: text
  seller_state: { type: text, required: header }
