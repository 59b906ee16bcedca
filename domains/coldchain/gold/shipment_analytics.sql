/*
description: Each cold-chain shipment as it stands now, and how well its cargo kept its temperature.
kind: incremental
grain: [shipment_id]
by: shipment_id
follows: [silver.coldchain_shipments, gold.rollup_temperature_daily, gold.shipment_legs, gold.temperature_windows]
touches:
  gold.temperature_verdicts: select subject_id from changed where subject_type = 'SHIPMENT'
cluster: [shipment_id]
columns:
  verdict: From gold.temperature_verdicts, which judges every reading. The other columns judge the trucks' mean
  truck_count: The trucks that it was assigned to, without cancelled assignments
  reading_count: Readings of those trucks within their assignments, ends included, without outliers
  total_temperature: The sum of those readings, for rolling the mean up
  avg_temperature: Their mean, in °C
  min_temperature: The coldest of them
  max_temperature: The warmest of them
  mean_kinetic_temperature: The steady temperature that would age the cargo as much, with ΔH/R = 10,000 K, in °C
  min_threshold: The lower limit of its type; null for none
  max_threshold: The upper limit of its type; null for none
  temperature_deviation: How far the mean is outside the range, in °C; 0 inside it
  temperature_alert: The mean is outside the range. False without readings
  alert_severity: By deviation, NONE at 0, MINOR up to 2, MAJOR up to 5, CRITICAL above; NO_DATA without readings
  excursion_count: Readings outside the range
  has_excursion: Any reading is outside the range
  minutes_out_of_range: From each such reading to its sensor's next within 24 hours, but not past the assignment's end
audits:
  type_is_known: select shipment_id from this where shipment_type is null
alerts: |
  select
    shipment_id as key,
    'Shipment ' || shipment_id || ' is critically out of its temperature range' as title,
    format(
      '{} cargo averaged {:.1f} °C, {:.1f} °C outside its range.',
      shipment_type, avg_temperature, temperature_deviation
    ) as detail
  from gold.shipment_analytics
  where alert_severity = 'CRITICAL'
*/
with totals as (
  select
    shipment_id,
    sum(reading_count)::bigint as reading_count,
    sum(total_temperature)::decimal(28, 6) as total_temperature,
    ratio(sum(total_temperature), sum(reading_count)) as avg_temperature,
    min(min_temperature) as min_temperature,
    max(max_temperature) as max_temperature,
    round(10000 / -ln(sum(total_kinetic_rate) / sum(reading_count)) - 273.15, 4) as mean_kinetic_temperature,
    sum(excursion_count)::bigint as excursion_count,
    round(sum(seconds_out_of_range) / 60, 4) as minutes_out_of_range
  from gold.rollup_temperature_daily
  group by shipment_id
),

trucks as (
  select shipment_id, count(distinct truck_id) as truck_count from gold.shipment_legs group by shipment_id
),

-- For a shipment that left before its type's first row was valid.
type_names as (select type_code as code, min(type_name) as first_name from silver.shipment_types group by all)

select
  shipment_id,
  coalesce(type_name, first_name) as shipment_type,
  status,
  order_id,
  origin_warehouse_id,
  dest_warehouse_id,
  destination_city,
  created_date,
  shipment_start_time,
  shipment_end_time,
  coalesce(truck_count, 0) as truck_count,
  coalesce(reading_count, 0) as reading_count,
  total_temperature,
  avg_temperature,
  totals.min_temperature,
  totals.max_temperature,
  mean_kinetic_temperature,
  shipment_types.min_temperature as min_threshold,
  shipment_types.max_temperature as max_threshold,
  -- Rounding keeps a mean that is exactly on a limit from passing it by a floating-point hair.
  if(
    avg_temperature is null,
    null,
    round(greatest(min_threshold - avg_temperature, avg_temperature - max_threshold, 0), 9)
  ) as temperature_deviation,
  coalesce(temperature_deviation > 0, false) as temperature_alert,
  case
    when temperature_deviation is null then 'NO_DATA'
    when temperature_deviation = 0 then 'NONE'
    when temperature_deviation <= 2 then 'MINOR'
    when temperature_deviation <= 5 then 'MAJOR'
    else 'CRITICAL'
  end as alert_severity,
  coalesce(excursion_count, 0) as excursion_count,
  coalesce(excursion_count > 0, false) as has_excursion,
  minutes_out_of_range,
  verdict
from silver.coldchain_shipments
left join ({{ shipments_judged_as_of }}) using (shipment_id)
left join silver.shipment_types on type_code = status_code(shipment_type) and {{ type_is_valid }}
left join type_names on code = status_code(shipment_type)
left join (select subject_id as shipment_id, verdict from gold.temperature_verdicts where subject_type = 'SHIPMENT') using (shipment_id)
left join totals using (shipment_id)
left join trucks using (shipment_id)
where is_current
