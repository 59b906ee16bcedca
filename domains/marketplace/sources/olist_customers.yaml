description: Customers. Each order has its own customer_id; customer_unique_id is the person.
exampleFile: olist_customers_dataset.csv
key: [customer_id]
columns:
  customer_id: { type: text, required: value }
  customer_unique_id: { type: text, required: value }
  customer_zip_code_prefix: text
  customer_city: { type: text, required: header }
  customer_state: { type: text, required: header }
