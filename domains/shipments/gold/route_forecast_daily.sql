/*
description: The forecast for each ship date, carrier, lane, service and promise, from deliveries before that date.
kind: incremental
grain: [shipment_date, carrier_id, origin, destination, service_type, allowed_days]
by: shipment_date
follows: [gold.shipment_ledger]
touches:
  gold.rollup_transit_daily: |
    select delivered_on + days::integer from (select distinct delivered_on from changed), range(1, 92) as later(days)
cluster: [shipment_date]
columns:
  {{ forecast_notes }}
*/
with asked as (
  select distinct shipment_date as day, carrier_id, origin, destination, service_type, allowed_days
  from gold.rollup_transit_daily
  semi join (select distinct shipment_date from gold.shipment_ledger) using (shipment_date)
),

{{ recent_deliveries }},

ranked as (
  select
    *,
    sum(arrived) over (partition by peer_key, day order by counted_days) as so_far,
    sum(arrived) over (partition by peer_key, day) as total
  from transit_times
),

forecasts as (
  select
    peer_key,
    day,
    allowed_days,
    is_from_due_date,
    min(days) filter (2 * so_far >= total) as predicted_days,
    -- The next delivery is one of total + 1, which keeps the P90 of a small sample honest.
    min(days) filter (10 * so_far >= 9 * (total + 1)) as p90_days,
    round(ratio(sum(if(days > allowed_days, arrived, 0)), sum(arrived)), 3) as late_risk
  from (
    select *, {{ days_from_shipping }} as days
    from (select distinct peer_key, day, allowed_days from asked join peers using (day, carrier_id, origin, destination, service_type))
    join ranked using (peer_key, day)
  )
  group by all
)

select
  day as shipment_date,
  carrier_id,
  origin,
  destination,
  service_type,
  allowed_days,
  predicted_days::double as predicted_days,
  p90_days::double as p90_days,
  late_risk,
  coalesce(
    'Deliveries of ' || peer_words || ' in the ' || window_days || ' days before'
      || if(is_from_due_date, ', against their due dates', ''),
    'Too little history: it takes 10 deliveries in the 91 days before, one of them a week old'
  ) as basis
from asked
left join peers using (day, carrier_id, origin, destination, service_type)
left join forecasts using (peer_key, day, allowed_days)
