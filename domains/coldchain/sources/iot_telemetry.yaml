description: Readings of each truck's cargo temperature, in °C, and position.
exampleFile: iot_telemetry_20260206_143000_batch001.json
deleteRawSetting: coldchain.deleteSensorFiles
key: [truck_id, sensor_id, timestamp]
columns:
  truck_id: { type: text, required: value }
  timestamp: { type: instant, required: value }
  temperature: { type: number, unit: C, required: value }
  latitude: number
  longitude: number
  sensor_id: text
