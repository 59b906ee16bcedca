/*
description: Repeated readings of trucks and loggers whose values differ from those of the reading that was kept.
kind: full
grain: [device_type, _arrival, _source_row]
conflictsOf: [silver.iot_readings, silver.logger_readings]
columns:
  device_type: TRUCK or LOGGER
*/
select 'TRUCK' as device_type, truck_id as device_id, sensor_id, "timestamp", temperature, reading_date, {{ provenance }}
from silver.iot_readings
union all
select 'LOGGER', logger_id, null, "timestamp", temperature, reading_date, {{ provenance }}
from silver.logger_readings
