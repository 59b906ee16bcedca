/*
description: >-
  Whether each shipment, and each logger that has no assignment, kept its temperature, with the figures behind that
  and the latest decision on it.
kind: incremental
grain: [subject_type, subject_id]
by: subject_id
follows:
  - gold.temperature_windows
  - gold.temperature_runs
  - gold.temperature_excursions
  - silver.temperature_decisions
  - gold.temperature_decision_evidence
cluster: [subject_id]
columns:
  subject_type: SHIPMENT, or LOGGER for a logger that has no assignment
  verdict: The first that applies of NO_RANGE, FAIL, INSUFFICIENT_DATA, REVIEW and PASS
  reason: Why, in a sentence with the figures
  min_threshold: The lower limit of its range, in °C; null for none
  max_threshold: The upper limit of its range, in °C; null for none
  reading_count: Readings that are taken in a window or hold into one, without sensor faults
  minutes_above: The time in which any sensor's reading is above the range
  minutes_below: The time in which any sensor's reading is below the range
  coverage_pct: The share of the time from started_at to ended_at in which any sensor's reading holds
  longest_gap_minutes: The longest stretch of that time in which none does
  mean_temperature: The mean, each reading weighted by the time that it holds, in °C
  mean_kinetic_temperature: The steady temperature that would age the cargo as much (ΔH/R = 10,000 K), weighted likewise
  is_decision_stale: Its readings, windows or limits are no longer those of the run in which the decision came in
  started_at: When its first window starts; null without one
  ended_at: When its last window ends
  covered_until: The last moment at which a reading holds
  conflict_count: Readings that came again with another value, which is out of range. It is in no other figure
  is_under_way: It is a shipment whose status is known, and which has not ended
  range_source: ASSIGNMENT, TYPE or DEFAULT_TYPE
  range_type: The shipment type that gave limits
summary: |
  select
    'Cold chain: ' || concat_ws(
      ', ',
      nullif(fail_count, 0) || ' FAIL',
      nullif(insufficient_data_count, 0) || ' INSUFFICIENT_DATA',
      nullif(review_count, 0) || ' REVIEW',
      nullif(no_range_count, 0) || ' NO_RANGE',
      nullif(pass_count, 0) || ' PASS'
    ) || coalesce('. Stale decisions: ' || nullif(stale_count, 0), '')
      || '. gold.temperature_verdicts says why, and "freightlake report SUBJECT" writes a page to print.' as text,
    *
  from (
    select
      count(*) filter (verdict = 'FAIL') as fail_count,
      count(*) filter (verdict = 'INSUFFICIENT_DATA') as insufficient_data_count,
      count(*) filter (verdict = 'REVIEW') as review_count,
      count(*) filter (verdict = 'NO_RANGE') as no_range_count,
      count(*) filter (verdict = 'PASS') as pass_count,
      count(*) filter (is_decision_stale) as stale_count
    from gold.temperature_verdicts
    having count(*) > 0
  )
alerts: |
  select
    concat_ws('/', subject_type, subject_id, verdict) as key,
    verdict || ': ' || lower(subject_type) || ' ' || subject_id
      || if(verdict = 'FAIL', ' did not keep its temperature', ' has too few temperature readings') as title,
    reason as detail
  from gold.temperature_verdicts
  where verdict = 'FAIL' or (
    verdict = 'INSUFFICIENT_DATA' and started_at is not null
    and (not is_under_way or longest_gap_minutes >= {{ settings.coldchain.holdMinutes }})
  )
  order by verdict, subject_id
*/
with subjects as (
  select
    subject_type, subject_id, is_under_way, range_source, range_type,
    min_threshold, max_threshold, allowed_minutes, freeze_limit, heat_limit,
    min(start_time) as started_at,
    max(end_time) as ended_at
  from gold.temperature_windows
  group by all
),

totals as (
  select
    subject_type,
    subject_id,
    sum(reading_count)::bigint as reading_count,
    min(min_temperature) filter (state <> 'CONFLICT') as min_temperature,
    max(max_temperature) filter (state <> 'CONFLICT') as max_temperature,
    count(distinct (device_type, device_id, sensor_id, first_reading_at)) filter (state = 'CONFLICT') as conflict_count,
    round(ratio(fsum(degree_seconds), fsum(held_seconds)), 6) as mean_temperature,
    round(10000 / -ln(nullif(ratio(fsum(kinetic_seconds), fsum(held_seconds)), 0)) - 273.15, 6) as mean_kinetic_temperature
  from gold.temperature_runs
  group by all
),

pieces as (select subject_type, subject_id, 'COVERED' as kind, started_at, ended_at from gold.temperature_runs where held_seconds > 0),

{{ merged_stretches }},

covered as (
  select
    subject_type,
    subject_id,
    epoch_us(min(started_at)) as starts,
    epoch_us(max(ended_at)) as ends,
    starts - lag(ends) over (partition by subject_type, subject_id order by stretch_number) as gap_before
  from merged
  group by subject_type, subject_id, stretch_number
),

coverage as (
  select subject_type, subject_id, sum(ends - starts) as covered_micros, min(starts) as first_covered, max(ends) as last_covered, max(gap_before) as inner_gap
  from covered
  group by all
),

-- Whole microseconds, so that a total that is exactly the allowance does not exceed it by a rounding error.
excursions as (
  select
    subject_type,
    subject_id,
    sum(epoch_us(ended_at) - epoch_us(started_at)) filter (direction = 'HIGH') as micros_above,
    sum(epoch_us(ended_at) - epoch_us(started_at)) filter (direction = 'LOW') as micros_below,
    max(minutes) as longest_minutes
  from gold.temperature_excursions
  group by all
),

{{ evidence }},

latest_decisions as (
  select subject_id, decision, decided_by, decided_at, evidence_hash is distinct from seen_hash as is_decision_stale
  from decisions
  left join (
    select decision_hash, arg_min_null(evidence_hash, evidence_sk) as seen_hash from gold.temperature_decision_evidence group by all
  ) using (decision_hash)
  qualify row_number() over (partition by subject_id order by decided_at desc) = 1
),

figures as (
  select
    * replace (coalesce(reading_count, 0) as reading_count),
    if(range_source is null, null, coalesce(micros_above, 0) / 60e6) as minutes_above,
    if(range_source is null, null, coalesce(micros_below, 0) / 60e6) as minutes_below,
    if(range_source is null, null, coalesce(longest_minutes, 0)) as longest_excursion_minutes,
    (coalesce(micros_above, 0) + coalesce(micros_below, 0)) / 60e6 as minutes_out,
    epoch_us(ended_at) - epoch_us(started_at) as span_micros,
    ratio(100 * coalesce(covered_micros, 0), span_micros) as coverage_pct,
    coalesce(greatest(inner_gap, first_covered - epoch_us(started_at), epoch_us(ended_at) - last_covered), span_micros) / 60e6
      as longest_gap_minutes,
    min_temperature <= freeze_limit as froze,
    max_temperature >= heat_limit as overheated
  from subjects
  left join totals using (subject_type, subject_id)
  left join coverage using (subject_type, subject_id)
  left join excursions using (subject_type, subject_id)
),

judged as (
  select
    *,
    case
      when range_source is null then 'NO_RANGE'
      when minutes_out > allowed_minutes or froze or overheated then 'FAIL'
      when covered_micros is null or coverage_pct < {{ settings.coldchain.minCoveragePct }} then 'INSUFFICIENT_DATA'
      when min_temperature < min_threshold or max_temperature > max_threshold or conflict_count > 0 then 'REVIEW'
      else 'PASS'
    end as verdict
  from figures
),

{{ verdict_reasons }}

select
  subject_type,
  subject_id,
  verdict,
  reason,
  min_threshold,
  max_threshold,
  reading_count,
  min_temperature,
  max_temperature,
  minutes_above,
  minutes_below,
  longest_excursion_minutes,
  coverage_pct,
  longest_gap_minutes,
  mean_temperature,
  mean_kinetic_temperature,
  decision,
  decided_by,
  decided_at,
  coalesce(is_decision_stale, false) as is_decision_stale,
  started_at,
  ended_at,
  make_timestamptz(last_covered) as covered_until,
  coalesce(conflict_count, 0) as conflict_count,
  is_under_way,
  allowed_minutes,
  freeze_limit,
  heat_limit,
  range_source,
  range_type
from explained
left join latest_decisions using (subject_id)
