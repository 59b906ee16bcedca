/*
description: What fragile handling costs. is_fragile is null where the files do not say.
kind: full
grain: [is_fragile]
columns:
  {{ measure_notes }}
  fragile_premium_pct: How far avg_cost lies above that of shipments that are not fragile
audits:
  {{ adds_up }}
*/
with groups as (
  select is_fragile, {{ measures }}
  from gold.rollup_shipments_daily
  where dimension = 'fragile'
  group by is_fragile
)

select *, pct(avg_cost, (select avg_cost from groups where not is_fragile)) - 100 as fragile_premium_pct
from groups
