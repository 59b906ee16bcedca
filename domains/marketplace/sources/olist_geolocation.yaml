description: Points in each zip code prefix, many to a prefix.
exampleFile: olist_geolocation_dataset.csv
columns:
  geolocation_zip_code_prefix: { type: text, required: value }
  geolocation_lat: { type: number, required: value }
  geolocation_lng: { type: number, required: value }
  geolocation_city: text
  geolocation_state: text
