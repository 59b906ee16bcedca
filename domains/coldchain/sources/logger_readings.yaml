description: The download of a data logger, in °C.
exampleFile: logger_readings.csv
key: [logger_id, timestamp]
columns:
  logger_id: { type: text, required: value }
  timestamp: { type: instant, required: value, running: true }
  temperature: { type: number, unit: C, required: value, filterEmpty: true }
  humidity: number
