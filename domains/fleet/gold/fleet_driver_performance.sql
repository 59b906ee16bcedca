/*
description: Punctuality, fuel and CO₂ by driver. Deliveries that name no driver count under UNKNOWN.
kind: full
grain: [driver_id]
columns:
  {{ measure_notes }}
audits:
  {{ adds_up }}
*/
select member as driver_id, driver_name, experience_level, {{ measures }}
from gold.rollup_fleet_monthly
left join silver.driver_details on driver_details.driver_id = member
where dimension = 'driver'
group by all
