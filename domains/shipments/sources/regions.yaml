description: Sales regions.
exampleFile: regions.csv
key: [region_id]
columns:
  region_id: { type: text, required: value }
  region_name: { type: text, required: value }
  country: text
