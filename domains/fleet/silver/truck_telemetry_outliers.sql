/*
description: Readings with an impossible speed, or negative fuel or CO₂.
kind: incremental
grain: [delivery_id, event_timestamp]
by: reading_date
follows: [silver.truck_telemetry]
outliers: truck_telemetry
*/
select
  delivery_id,
  event_timestamp,
  reading_date,
  _arrival,
  _source_row,
  'OUTLIER_DETECTED' as _reject_reason,
  concat_ws(
    '; ',
    if(speed not between 0 and 250, 'The speed ' || speed || ' is outside 0 to 250 km/h', null),
    if(fuel_used < 0, 'The fuel ' || fuel_used || ' is negative', null),
    if(co2_emitted < 0, 'The CO₂ ' || co2_emitted || ' is negative', null)
  ) as _reject_detail
from silver.truck_telemetry
where is_outlier
