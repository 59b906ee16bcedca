/*
description: >-
  Each unbroken stretch that a cold-chain shipment spends on one truck, with the range that it must keep. Assignments
  that touch or overlap make one leg, so that no reading counts twice.
kind: incremental
grain: [shipment_id, truck_id, start_time]
by: shipment_id
follows: [silver.truck_assignments, silver.coldchain_shipments, gold.temperature_windows]
columns:
  end_time: Null while the leg is open. Readings at both ends belong to it
  min_threshold: The lower limit of the shipment's current type, as valid when its first window starts, in °C
  max_threshold: The upper limit of the shipment's current type, as valid when its first window starts, in °C
*/
with marked as (
  select
    shipment_id,
    truck_id,
    start_time,
    coalesce(end_time, 'infinity') as ends,
    coalesce(start_time > max(ends) over earlier, true) as opens_leg
  from silver.truck_assignments
  where not is_cancelled
  window earlier as (partition by shipment_id, truck_id order by start_time rows between unbounded preceding and 1 preceding)
),

numbered as (
  select *, count(*) filter (opens_leg) over (partition by shipment_id, truck_id order by start_time) as leg
  from marked
)

select
  shipment_id,
  truck_id,
  min(start_time) as start_time,
  nullif(max(ends), 'infinity') as end_time,
  min_temperature as min_threshold,
  max_temperature as max_threshold
from numbered
join silver.coldchain_shipments using (shipment_id)
join ({{ shipments_judged_as_of }}) using (shipment_id)
left join silver.shipment_types on type_code = status_code(shipment_type) and {{ type_is_valid }}
where is_current
group by shipment_id, truck_id, leg, min_temperature, max_temperature
