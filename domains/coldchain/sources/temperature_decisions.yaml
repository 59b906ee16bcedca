description: A qualified person's decision to RELEASE or REJECT a shipment, or what a logger watched.
exampleFile: temperature_decisions.csv
key: [subject_id, decided_at]
columns:
  subject_id: { type: text, required: value }
  decision: { type: text, required: value }
  decided_by: { type: text, required: value }
  decided_at: { type: instant, required: value }
  note: text
