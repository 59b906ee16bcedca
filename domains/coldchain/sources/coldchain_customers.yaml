description: Who places the orders.
exampleFile: coldchain_customers.csv
key: [customer_id]
columns:
  customer_id: { type: text, required: value }
  name: { type: text, required: value }
  email: text
  phone: text
  address: text
  city: text
