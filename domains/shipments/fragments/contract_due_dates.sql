-- Contracts are matched once for each combination, not for each shipment.
consignments as (
  select distinct carrier_id, service_type, origin, destination, shipment_date
  from silver.shipments
  where promised_date is null and carrier_id in (select carrier_id from silver.carrier_slas)
),

terms as (
  select distinct carrier_id, service_type is not null as by_service, origin is not null as by_origin, destination is not null as by_destination
  from silver.carrier_slas
),

-- Trying each set of terms that a contract states keeps the next join one on equal values, however many lanes have one.
tries as materialized (
  select
    consignments.*,
    by_service::integer + by_origin::integer + by_destination::integer as stated_count,
    if(by_service, service_type, null) as tried_service,
    if(by_origin, origin, null) as tried_origin,
    if(by_destination, destination, null) as tried_destination
  from consignments
  join terms using (carrier_id)
  where list_count([tried_service, tried_origin, tried_destination]) = stated_count
),

contracted as (
  select
    tries.carrier_id,
    tries.service_type,
    tries.origin,
    tries.destination,
    shipment_date,
    sla_days::integer as sla_days,
    coalesce(working_days, false) as in_working_days
  from tries
  join silver.carrier_slas as contract
    on contract.carrier_id = tries.carrier_id
    and contract.service_type is not distinct from tried_service
    and contract.origin is not distinct from tried_origin
    and contract.destination is not distinct from tried_destination
    and coalesce(valid_from, date '-infinity') <= shipment_date
  qualify row_number() over (
    partition by tries.carrier_id, tries.service_type, tries.origin, tries.destination, shipment_date
    order by stated_count desc, valid_from desc nulls last, sla_days, in_working_days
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
