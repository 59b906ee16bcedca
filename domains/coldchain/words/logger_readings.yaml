# The words of data loggers' downloads, from which `inspect` drafts a mapping for a make that has no built-in one.
columns:
  logger_id:
    sure: serial, s n, sn, logger|datalogger|device|sensor|probe|recorder|monitor|tracker id, seriennummer|serie, logger, imei|mac, registration id
    weak: device|sensor|probe|transmitter|recorder|monitor|tag, instrument id
    also: logger device sensor unit address wire i button
    never: type model version firmware status description
    statedIn: [preamble, fileName]
  timestamp:
    sure: date time, date, time, reading|sample|measurement|measured|recorded|logged|log, zeitstempel|zeitpunkt|horodatage
    weak: created, epoch|unix
    also: reading sample measurement stamp device unix epoch
    never: start stop first last elapsed download upload alarm
  temperature:
    sure: temperature|temp|temperatur|temperatura|temperatuur|температура|温度, celsius|fahrenheit|degc|degf, deg c|f, no name deg c|f
    weak: reading|value|messwert, t, c|f, ch|channel|probe|sensor, internal|external|ambient
    also: reading probe sensor ch channel internal external int ext ambient air current measured sample product
    never: dew dewpoint dp min max minimum maximum high low limit alarm threshold set setpoint mkt humidity rh percent battery index id lx lux
  humidity:
    sure: humidity|rh|hum|humi|humid|feuchte|feuchtigkeit|luftfeuchtigkeit|humedad|umidade|humidite|湿度
    weak: percent
    also: relative rel percent sensor ch channel probe
    never: min max limit alarm battery absolute
