description: What one unit of a currency is worth in the reporting currency, from a day on.
key: [currency, rate_date]
columns:
  currency: { type: text, required: value }
  rate_date: { type: date, required: value }
  rate: { type: number, required: value }
