description: The fleet's drivers.
exampleFile: driver_details.csv
key: [driver_id]
columns:
  driver_id: { type: text, required: value }
  driver_name: { type: text, required: value }
  experience_level: text
  hire_date: date
