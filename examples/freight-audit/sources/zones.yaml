description: Our own zone for each pair of postcodes.
key: [from_postcode, to_postcode]
columns:
  from_postcode: { type: text, required: value }
  to_postcode: { type: text, required: value }
  zone: { type: text, required: value }
