description: Days that a contract in working days does not count.
key: [holiday_date]
columns:
  holiday_date: { type: date, required: value }
  holiday_name: text
