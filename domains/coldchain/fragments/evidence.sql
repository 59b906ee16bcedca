-- A digest of the windows, limits and readings of each subject that has a decision. An open window that only grows
-- longer changes it too.
evidence as (
  select subject_id, md5(string_agg(part, ';' order by part)) as evidence_hash
  from (
    select subject_id, json_array(
      subject_type, device_type, device_id, epoch_us(start_time), epoch_us(end_time), min_threshold, max_threshold,
      allowed_minutes, freeze_limit, heat_limit, {{ settings.coldchain.holdMinutes }}, {{ settings.coldchain.minCoveragePct }}
    )::varchar as part
    from gold.temperature_windows
    semi join silver.temperature_decisions using (subject_id)
    union all
    select subject_id, json_array(subject_type, device_type, device_id, sensor_id, sum(checksum) % {{ checksum_modulus }})::varchar
    from gold.temperature_runs
    semi join silver.temperature_decisions using (subject_id)
    group by subject_type, subject_id, device_type, device_id, sensor_id
  )
  group by subject_id
),

decisions as (
  select
    *,
    md5(json_array(subject_id, epoch_us(decided_at), decision, decided_by)::varchar) as decision_hash
  from silver.temperature_decisions
  left join evidence using (subject_id)
)
