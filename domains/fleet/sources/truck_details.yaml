description: The fleet's trucks, and when each was last serviced.
exampleFile: truck_details.csv
key: [truck_id]
columns:
  truck_id: { type: text, required: value }
  truck_model: { type: text, required: value }
  emission_standard: text
  last_maintenance_date: date
  load_capacity_tons: { type: number, unit: t }
