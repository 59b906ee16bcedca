/*
description: >-
  Fuel, CO₂ and maintenance of each truck that is listed or has a delivery. Deliveries that name no truck count under
  UNKNOWN.
kind: full
grain: [truck_id]
columns:
  {{ measure_notes }}
  latest_delivery_date: The truck's greatest delivery_date
  days_since_maintenance: The whole fleet's latest delivery_date minus last_maintenance_date, and 0 if it was serviced since
  maintenance_status: OVERDUE above fleet.maintenanceDays, else OK; UNKNOWN without both dates
audits:
  {{ adds_up }}
*/
with trucks as (
  select
    coalesce(member, truck_details.truck_id) as truck_id,
    truck_model,
    emission_standard,
    last_maintenance_date,
    max(latest_delivery_date) as latest_delivery_date,
    {{ measures }}
  from (from gold.rollup_fleet_monthly where dimension = 'truck')
  full join silver.truck_details on truck_details.truck_id = member
  group by all
)

select
  trucks.*,
  if(fleet_day < last_maintenance_date, 0, fleet_day - last_maintenance_date)::integer as days_since_maintenance,
  case
    when days_since_maintenance is null then 'UNKNOWN'
    when days_since_maintenance > {{ settings.fleet.maintenanceDays }} then 'OVERDUE'
    else 'OK'
  end as maintenance_status
from trucks, (select max(latest_delivery_date) as fleet_day from trucks)
