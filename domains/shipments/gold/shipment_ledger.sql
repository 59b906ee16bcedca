/*
description: Every shipment, flagged or not, with when it was due, how it ended and what it cost.
kind: incremental
grain: [shipment_id]
by: shipment_date
follows: [silver.shipments, silver.shipment_days]
lookups:
  silver.delivery_events: shipment_id
  silver.carriers: carrier_id
  silver.carrier_slas: carrier_id
  gold.dim_carrier: carrier_id
  gold.dim_warehouse: warehouse_id
  gold.dim_region: region_id
touches:
  silver.exchange_rates: |
    select shipment_date
    from silver.shipment_days as days
    join changed on changed.currency = days.currency and changed.rate_date <= shipment_date
    where not exists (
      from silver.exchange_rates as later
      where later.currency = days.currency and later.rate_date > changed.rate_date and later.rate_date <= shipment_date
    )
revisits:
  silver.shipment_basis:
    column: due_date
    range: select if(count(as_of) = 2, min(as_of), null), max(as_of) from changed
    where: outcome in ('OPEN', 'OVERDUE')
partition: [year, month]
cluster: [shipment_date]
sameRowsAs: silver.shipments
columns:
  carrier_id: The row's, or UNKNOWN
  carrier_name: From carriers, else the id
  transport_mode: The row's, else its carrier's mode
  currency: That of shipment_cost. The row's, else the setting currency
  scanned_on: The day of the first DELIVERED scan on or after the ship date
  last_event_type: The latest scan on or after the ship date
  delivered_on: >-
    delivery_date, else scanned_on, else the ship date + delivery_days. Only scanned_on for CREATED and IN_TRANSIT. Null
    before the ship date, and for FAILED, RETURNED and CANCELLED
  due_basis: The first that applies of REPORTED, PROMISED, CONTRACT, CARRIER, DEFAULT
  due_date: From promised_date, the contract, the carrier's sla_days or defaultSlaDays
  days_late: The row's own, else delivered_on minus due_date
  outcome: CANCELLED, FAILED, OVERDUE, OPEN, LATE, ON_TIME or UNKNOWN
  spend: The cost in the reporting currency, outliers and credits included
  cost_status: The first that applies of MISSING, NO_RATE, NON_POSITIVE, OUTLIER, OK
  co2e_kg: Tonnes × distance_km × the factor of transport_mode
*/
with scans as (
  select
    shipment_id,
    min(event_date) filter (event_type = 'DELIVERED') as scanned_on,
    arg_max(event_type, (event_ts, event_id)) as last_event_type
  from silver.delivery_events
  join silver.shipments using (shipment_id)
  where event_date >= shipment_date
  group by shipment_id
),

rates as (
  select days.currency as rate_currency, shipment_date as rate_day, {{ decimal_rate }} as rate
  from (from silver.shipment_days where {{ foreign_currency }} <> '') as days
  asof join silver.exchange_rates on exchange_rates.currency = days.currency and rate_date <= shipment_date
),

{{ contract_due_dates }},

factors as (
  {{ emission_factors }}
),

known_carriers as (
  select
    carrier_id,
    carrier_sk,
    carrier.carrier_name,
    carrier.mode as carrier_mode,
    -- Beyond a century, the date would overflow.
    if(abs(carrier.sla_days) > 36500, 36500 * sign(carrier.sla_days), carrier.sla_days)::integer as carrier_sla_days
  from gold.dim_carrier
  left join (from silver.carriers where carrier_id <> 'UNKNOWN') as carrier using (carrier_id)
),

joined as (
  select
    shipment.*,
    scanned_on,
    last_event_type,
    carrier_sk,
    warehouse_sk,
    region_sk,
    carrier_name,
    carrier_mode,
    carrier_sla_days,
    contract_due_date,
    rate,
    {{ foreign_currency }} as foreign_currency
  from silver.shipments as shipment
  left join scans using (shipment_id)
  left join known_carriers on known_carriers.carrier_id = shipment.carrier_id
  left join gold.dim_warehouse on dim_warehouse.warehouse_id = shipment.warehouse_id
  left join gold.dim_region on dim_region.region_id = shipment.region_id
  left join rates on rate_currency = shipment.currency and rate_day = shipment.shipment_date
  left join contract_due_dates as contract
    on contract.carrier_id = shipment.carrier_id
    and contract.shipment_date = shipment.shipment_date
    and contract.service_type is not distinct from shipment.service_type
    and contract.origin is not distinct from shipment.origin
    and contract.destination is not distinct from shipment.destination
),

dated as (
  select
    *,
    {{ delivered_on }} as delivered_on,
    coalesce(
      promised_date,
      contract_due_date,
      shipment_date + coalesce(carrier_sla_days, {{ settings.shipments.defaultSlaDays }})
    ) as due_date,
    coalesce(days_late > 0, is_late) as is_reported_late,
    {{ converted_cost }} as spend
  from joined
)

select
  shipment_id,
  shipment_date,
  (year(shipment_date) * 10000 + month(shipment_date) * 100 + day(shipment_date))::integer as date_sk,
  coalesce(carrier_sk, -1) as carrier_sk,
  coalesce(warehouse_sk, -1) as warehouse_sk,
  coalesce(region_sk, -1) as region_sk,
  coalesce(carrier_id, 'UNKNOWN') as carrier_id,
  coalesce(carrier_name, carrier_id, 'UNKNOWN') as carrier_name,
  warehouse_id,
  region_id,
  customer_id,
  origin,
  destination,
  service_type,
  coalesce(dated.transport_mode, carrier_mode) as transport_mode,
  payment_type,
  priority_level,
  is_fragile,
  package_weight_kg,
  distance_km,
  declared_value_inr,
  created_ts,
  delivery_status,
  delivery_date,
  delivery_days,
  promised_date,
  is_late,
  scanned_on,
  last_event_type,
  delivered_on,
  case
    when is_reported_late is not null then 'REPORTED'
    when promised_date is not null then 'PROMISED'
    when contract_due_date is not null then 'CONTRACT'
    when carrier_sla_days is not null then 'CARRIER'
    else 'DEFAULT'
  end as due_basis,
  due_date,
  coalesce(days_late, delivered_on - due_date) as days_late,
  case
    when delivery_status = 'CANCELLED' then 'CANCELLED'
    when delivery_status in ('FAILED', 'RETURNED') then 'FAILED'
    when delivered_on is null and delivery_status in ('CREATED', 'IN_TRANSIT', 'DELAYED')
      then if(is_reported_late or due_date < (select as_of from silver.shipment_basis), 'OVERDUE', 'OPEN')
    when coalesce(is_reported_late, delivered_on > due_date) then 'LATE'
    when is_reported_late is not null or delivered_on is not null then 'ON_TIME'
    else 'UNKNOWN'
  end as outcome,
  shipment_cost,
  coalesce(currency, {{ settings.currency }}::varchar) as currency,
  spend,
  case
    when dq_cost_null then 'MISSING'
    when spend is null then 'NO_RATE'
    when dq_cost_non_positive then 'NON_POSITIVE'
    when dq_cost_outlier then 'OUTLIER'
    else 'OK'
  end as cost_status,
  package_weight_kg / 1000 * distance_km * kg_co2e_per_tonne_km as co2e_kg,
  dq_cost_null,
  dq_cost_non_positive,
  dq_cost_outlier,
  dq_status_invalid,
  dq_date_anomaly,
  dq_score,
  dq_severity,
  year(shipment_date)::integer as year,
  month(shipment_date)::integer as month
from dated
left join factors on factors.transport_mode = coalesce(dated.transport_mode, carrier_mode)
