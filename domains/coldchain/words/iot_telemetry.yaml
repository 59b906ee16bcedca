columns:
  truck_id:
    sure: truck|vehicle|trailer|reefer|fahrzeug|vehiculo|camion, license|licence plate
    weak: asset, plate
    never: type model status
  sensor_id:
    sure: sensor|probe id
  timestamp:
    sure: date time, date, time, reading|recorded|gps|event
  temperature:
    sure: cargo|box|product|reefer temperature|temp, temperature|temp|temperatur|temperatura
    weak: return air
    also: air return
    never: engine coolant oil ambient outside set setpoint min max
  latitude:
    sure: lat
    also: gps
  longitude:
    sure: lon|lng|long
    also: gps
