# The downloads of common data loggers. The first whose `contains` matches a file reads it, unless a mapping of the
# settings does.

Berlinger Q-tag and Fridge-tag:
  contains: '^Device: .*(?:Q|Fridge)-tag[\s\S]*^ Serial: '
  headerRow: { after: '^Data:' }
  padRows: true
  timeZone: { preamble: '^ *Zone: *(\S+)' }
  columns:
    logger_id: { preamble: '^ *Serial: *(\S+)' }
    timestamp: { position: 2 }
    temperature: { header: T, unit: { preamble: '^ *Temp unit: *(\S+)' } }
  # What it logs while it has no reading.
  values: { temperature: { '--.-': '' } }

Onset HOBOware, with the date and the time apart:
  contains: '^(?:"?#"?[,;\t])?"?Date"?[,;\t]"?Time(?:, GMT ?[-+].*Temp|"?[,;\t].*Temp \(.*\) c:\d)'
  padRows: true
  dateOrder: MDY
  timeZone: &zone
    preamble: '(GMT ?[-+]\d\d:?\d\d|(?<=Date-Time \()(?:[A-Z]{3,4}(?:/[A-Z]{3,4})?\b|[^)]+))'
  columns:
    logger_id: &serial
      preamble: '(?:LGR S/N:|Serial Number:|Plot Title:(?![\s\S]*(?:LGR S/N|Serial Number):)) *([^\s",;)][^",;)\t\n]*)'
    timestamp: { sql: '"Date" || '' '' || "Time*"' }
    temperature: &temperature ['Temp*', 'Avg: Temp*', '*Temp*', '*-Type, *']
    humidity: &humidity ['RH*', '*- RH*', null]

# Its three decimals would pass for thousands. The day may well come first here, so no order is assumed.
Onset HOBOware, with decimal commas:
  contains: '^"?Plot Title:[\s\S]*^"?#"?[;\t]"?Date Time, GMT[\s\S]*[;\t]-?\d+,\d{3}(?:[;\t]|$)'
  padRows: true
  decimalMark: ','
  timeZone: *zone
  columns:
    logger_id: *serial
    timestamp: 'Date Time*'
    temperature: *temperature
    humidity: *humidity

Onset HOBOware and HOBOmobile:
  contains: '^"?(?:Plot Title:|Serial Number:)[\s\S]*^(?:"?#"?[,;\t])?"?Date Time(?:(?:,| -) GMT|"?[,;\t].*\) c:\d)|^.{0,40}, GMT[-+].*LGR S/N:'
  padRows: true
  dateOrder: MDY
  timeZone: *zone
  columns:
    logger_id: *serial
    timestamp: &time ['Date Time*', 'Date-Time*', '*, GMT*']
    temperature: *temperature
    humidity: *humidity

# These files do not name their logger. The app puts its name or serial number before the date in the file's name.
Onset HOBOconnect:
  contains: '^"?#"?[,;\t]"?Date(?:-Time \(| Time, GMT).*Temp'
  padRows: true
  dateOrder: MDY
  timeZone: *zone
  columns:
    logger_id: { fileName: '^(.+?)(?:[-_ ]+20\d\d[-_]\d\d.*)?\.\w+(?:\.gz)?$' }
    timestamp: *time
    temperature: *temperature
    humidity: *humidity

Tinytag Explorer, with units in the cells and humidity:
  contains: '^"?S/N[\s\S]*^"?Property.*[,;\t]"?Humidity.*\n.*%RH'
  headerRow: &property { after: '^"?Description' }
  columns:
    logger_id: &tag { preamble: '^"?S/N[",;\t]+([^",;\s]+)' }
    timestamp: { position: 2 }
    temperature: &degrees
      sql: >-
        if("*Temperature*" like '%F', round((as_number(regexp_extract("*Temperature*", '^[-+0-9.,]+')) - 32) / 1.8, 9)::varchar,
        regexp_replace("*Temperature*", '[^0-9]*C$', ''))
    humidity: { sql: 'regexp_replace("Humidity", '' *%RH$'', '''')' }

Tinytag Explorer, with units in the cells:
  contains: '^"?S/N[\s\S]*^"?Property.*Temperature.*\n.*\d ?\W{0,2}[CF]\b'
  headerRow: *property
  columns:
    logger_id: *tag
    timestamp: { position: 2 }
    temperature: *degrees

Tinytag Explorer:
  contains: '^"?S/N[",;\t][\s\S]*^"?Property[",;\t].*Temperature'
  headerRow: *property
  columns:
    logger_id: *tag
    timestamp: { position: 2 }
    temperature: { header: '*Temperature*', unit: { preamble: '^"?Units?[",;\t].*?(°[CF])' } }

Rotronic:
  contains: '^"?\[#[IS]\] ?Device [\s\S]*^"?\[#H\]'
  headerRow: { after: '^"?\[#H\]' }
  padRows: true
  columns:
    logger_id: { preamble: 'Serial Number *= *([^\s",;]+)' }
    timestamp: { sql: '"Date" || '' '' || "Time"' }
    temperature: { header: 'Temperature*', unit: { preamble: '^"?Temperature *= *([^\s",;]+)' } }
    humidity: ['Humidity*', null]
