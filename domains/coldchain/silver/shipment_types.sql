/*
description: >-
  The limits of each type of cargo, in °C, for each period in which they are valid. The limits of the range are inside
  it, and null is no limit.
kind: full
grain: [type_code, valid_from]
columns:
  type_code: The name in upper case, with _ for spaces and hyphens. Shipments match on it
  allowed_minutes: How long the cargo may be out of its range in all. 60 if empty
  freeze_limit: One reading at or below it fails the cargo
  heat_limit: One reading at or above it fails the cargo
  valid_from: Null for always
  valid_until: The valid_from of the type's next row, which is outside this one. Null for the last
warnings:
  limit_inside_range: |
    select format(
      'The shipment type {} has a freeze_limit or heat_limit inside its range, so a reading in range can fail it. '
        || 'Give that column in shipment_types; an empty cell is no limit.',
      type_name
    )
    from this
    where freeze_limit >= coalesce(min_temperature, '-infinity') or heat_limit <= coalesce(max_temperature, 'infinity')
*/
with built_in as (
  select status_code(type_name) as type_code, *
  from (
    values
      ('Refrigerated', 2, 8, -0.5),
      ('Frozen', null, -18, null),
      ('Pharmaceutical', 2, 8, -0.5),
      ('Perishable', 0, 4, null),
      ('Ambient', 15, 25, null),
      ('Dry Goods', -10, 35, null)
  ) as listed(type_name, min_temperature, max_temperature, freeze_limit)
),

periods as (
  select
    type_code,
    given.type_name,
    if(states_min_temperature or built_in.min_temperature > given.max_temperature, given.min_temperature, built_in.min_temperature)
      as min_temperature,
    if(states_max_temperature or built_in.max_temperature < given.min_temperature, given.max_temperature, built_in.max_temperature)
      as max_temperature,
    allowed_minutes,
    coalesce(given.freeze_limit, if(states_freeze_limit, null, built_in.freeze_limit)) as freeze_limit,
    heat_limit,
    valid_from
  from silver.shipment_type_overrides as given
  left join built_in using (type_code)
  union all by name
  from built_in
  where type_code not in (select type_code from silver.shipment_type_overrides where valid_from is null)
)

select
  * replace (coalesce(allowed_minutes, 60) as allowed_minutes),
  lead(valid_from) over (partition by type_code order by valid_from nulls first) as valid_until
from periods
