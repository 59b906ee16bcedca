/*
description: Each unbroken stretch in which a reading of any of a subject's sensors is above its range, or below it.
kind: incremental
grain: [subject_type, subject_id, direction, started_at]
by: subject_id
follows: [gold.temperature_runs]
cluster: [subject_id]
columns:
  direction: HIGH or LOW
  minutes: From started_at to ended_at, with fractions
  peak_temperature: The warmest reading of a HIGH one, and the coldest of a LOW one, in °C
*/
with pieces as (select *, state as kind from gold.temperature_runs where state in ('HIGH', 'LOW')),

{{ merged_stretches }}

select
  subject_type,
  subject_id,
  kind as direction,
  min(started_at) as started_at,
  max(ended_at) as ended_at,
  (epoch_us(max(ended_at)) - epoch_us(min(started_at))) / 60e6 as minutes,
  if(kind = 'HIGH', max(max_temperature), min(min_temperature)) as peak_temperature
from merged
group by subject_type, subject_id, kind, stretch_number
having minutes > 0
