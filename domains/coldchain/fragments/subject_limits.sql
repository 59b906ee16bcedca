-- Everything that could give a subject its range. The lowest rank that has one holds.
claims as (
  select
    'SHIPMENT' as subject_type,
    shipment_id as subject_id,
    if(coalesce(min_temperature, max_temperature) is null, 2, 1) as rank,
    shipment_type,
    min_temperature as own_min,
    max_temperature as own_max
  from assigned_loggers
  union all select subject_type, subject_id, 3, shipment_type, null, null from subjects
  union all select subject_type, subject_id, 4, {{ settings.coldchain.defaultType }}::varchar, null, null from subjects
),

ranges as (
  select
    subject_type,
    subject_id,
    rank,
    type_name,
    coalesce(own_min, if(min_temperature > own_max, null, min_temperature)) as low,
    coalesce(own_max, if(max_temperature < own_min, null, max_temperature)) as high,
    coalesce(allowed_minutes, 60) as allowed_minutes,
    freeze_limit,
    heat_limit
  from claims
  join dated using (subject_type, subject_id)
  left join silver.shipment_types on type_code = status_code(claims.shipment_type) and {{ type_is_valid }}
  where coalesce(low, high) is not null
  qualify rank = min(rank) over (partition by subject_type, subject_id)
),

-- Where a shipment's loggers were given different limits, the strictest of each holds.
limits as (
  select
    subject_type,
    subject_id,
    ['ASSIGNMENT', 'TYPE', 'TYPE', 'DEFAULT_TYPE'][min(rank)] as range_source,
    string_agg(distinct type_name, ', ' order by type_name) as range_type,
    max(low) as min_threshold,
    min(high) as max_threshold,
    min(allowed_minutes) as allowed_minutes,
    max(freeze_limit) as freeze_limit,
    min(heat_limit) as heat_limit
  from ranges
  group by subject_type, subject_id
)
