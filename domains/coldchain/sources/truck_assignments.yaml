description: Which truck carries a shipment, from when until when.
exampleFile: truck_assignments.csv
key: [assignment_id]
columns:
  assignment_id: { type: text, required: value }
  shipment_id: { type: text, required: value }
  truck_id: { type: text, required: value, aliases: [vehicle_id] }
  start_time: { type: instant, required: value, aliases: [assignment_start_time] }
  end_time: { type: instant, aliases: [assignment_end_time] }
  driver_id: text
  status: text
