description: The courier's invoice, one line for each parcel.
key: [awb]
columns:
  awb: { type: text, required: value, aliases: [AWB Code] }
  order_id: { type: text, required: header, aliases: [Your Reference] }
  shipped_on: date
  from_postcode: { type: text, required: header }
  to_postcode: { type: text, required: header }
  billed_zone: text
  billed_kg: number
  is_returned: { type: boolean, required: header, aliases: [Returned] }
  billed: { type: money, required: value, aliases: [Amount] }
