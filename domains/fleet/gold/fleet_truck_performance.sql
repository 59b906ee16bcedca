/*
description: Fuel, CO₂ and maintenance by truck. Deliveries that name no truck count under UNKNOWN.
kind: full
grain: [truck_id]
columns:
  {{ measure_notes }}
  latest_delivery_date: The truck's greatest delivery_date
  days_since_maintenance: latest_delivery_date minus last_maintenance_date, and 0 if it was serviced since
  maintenance_status: OVERDUE above fleet.maintenanceDays, else OK; UNKNOWN without both dates
audits:
  {{ adds_up }}
*/
with trucks as (
  select
    member as truck_id,
    truck_model,
    emission_standard,
    last_maintenance_date,
    max(latest_delivery_date) as latest_delivery_date,
    {{ measures }}
  from gold.rollup_fleet_monthly
  left join silver.truck_details on truck_details.truck_id = member
  where dimension = 'truck'
  group by all
)

select
  *,
  if(latest_delivery_date < last_maintenance_date, 0, latest_delivery_date - last_maintenance_date)::integer
    as days_since_maintenance,
  case
    when days_since_maintenance is null then 'UNKNOWN'
    when days_since_maintenance > {{ settings.fleet.maintenanceDays }} then 'OVERDUE'
    else 'OK'
  end as maintenance_status
from trucks
