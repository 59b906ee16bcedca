-- Contracts are matched once for each combination, not for each shipment.
consignments as (
  select distinct carrier_id, service_type, origin, destination, shipment_date
  from silver.shipments
  where promised_date is null and carrier_id in (select carrier_id from silver.carrier_slas)
),

contracted as (
  select consignments.*, sla_days::integer as sla_days, coalesce(working_days, false) as in_working_days
  from consignments
  join silver.carrier_slas as contract
    on contract.carrier_id = consignments.carrier_id
    and (contract.service_type is null or contract.service_type = consignments.service_type)
    and (contract.origin is null or contract.origin = consignments.origin)
    and (contract.destination is null or contract.destination = consignments.destination)
    and (valid_from is null or valid_from <= shipment_date)
  qualify row_number() over (
    partition by consignments.carrier_id, consignments.service_type, consignments.origin, consignments.destination, shipment_date
    order by
      list_count([contract.service_type, contract.origin, contract.destination]) desc,
      valid_from desc nulls last,
      sla_days,
      in_working_days
  ) = 1
),

calendar as (
  select
    day,
    not list_contains({{ settings.shipments.weekend }}::varchar[], upper(strftime(day, '%a')))
      and holiday_date is null as is_working,
    count(*) filter (is_working) over (order by day) as working_days_so_far
  from (
    -- Each week has a working day, unless a holiday takes it.
    select min(shipment_date) + unnest(range(
      max(shipment_date) - min(shipment_date) + 7 * (max(sla_days) + (select count(*) from silver.holidays)) + 1
    ))::integer as day
    from contracted
    where in_working_days
  )
  left join silver.holidays on holiday_date = day
),

contract_due_dates as (
  select
    carrier_id,
    service_type,
    origin,
    destination,
    shipment_date,
    if(in_working_days and sla_days > 0, due.day, shipment_date + sla_days) as contract_due_date
  from contracted
  left join calendar as shipped on shipped.day = shipment_date
  left join (from calendar where is_working) as due on due.working_days_so_far = shipped.working_days_so_far + sla_days
)
