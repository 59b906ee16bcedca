/*
description: The temperature range of each type of cargo, in °C. The limits are inside it, and null is no limit.
kind: full
grain: [type_code]
columns:
  type_code: The name in upper case, with _ for spaces and hyphens. Shipments match on it
*/
with built_in(type_name, min_temperature, max_temperature) as (
  values
    ('Refrigerated', 2, 8),
    ('Frozen', null, -18),
    ('Pharmaceutical', 2, 8),
    ('Perishable', 0, 4),
    ('Ambient', 15, 25),
    ('Dry Goods', -10, 35)
)

select type_code, type_name, min_temperature, max_temperature
from silver.shipment_type_overrides
union all
select status_code(type_name), type_name, min_temperature::double, max_temperature::double
from built_in
where status_code(type_name) not in (select type_code from silver.shipment_type_overrides)
