description: Lines of a courier's invoice.
key: [awb]
columns:
  awb: { type: text, required: value, aliases: [AWB Code] }
  invoice_date: date
  quoted: { type: money, required: header }
  billed: { type: money, required: header }
