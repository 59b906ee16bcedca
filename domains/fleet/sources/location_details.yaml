description: The places that the fleet delivers to.
exampleFile: location_details.csv
key: [location_name]
columns:
  location_name: { type: text, required: value }
  region: { type: text, required: value }
  traffic_index: number
