/*
description: OPEN shipments whose risk of being late, given the days already gone, is at least riskThreshold.
kind: full
grain: [shipment_id]
columns:
  days_gone: The as-of day minus the ship date
  late_risk: >-
    From 0 to 1. Of the recent deliveries like it that took at least days_gone, the share that took longer than its
    promise allows. 1 if none took so long
  expected_date: The median day of arrival among those deliveries. Null if none took so long
  basis: The same in words
alerts: |
  select
    'shipments-at-risk/' || carrier_id || '/' || due_date as key,
    format('{:,} of {}''s shipments due on {} may be late', count(*), any_value(carrier_name), due_date) as title,
    'The most at risk: ' || array_to_string(list(shipment_id order by late_risk desc, shipment_id)[:10], ', ')
      || '. See gold.shipments_at_risk.' as detail
  from gold.shipments_at_risk
  group by carrier_id, due_date
summary: |
  select
    format('Open shipments at risk of being late: {:,}. See gold.shipments_at_risk.', count(*)) as text,
    count(*) as at_risk_count
  from gold.shipments_at_risk
  having count(*) > 0
*/
with open as (
  select
    * exclude (carrier_id, origin, destination, service_type),
    {{ route }},
    as_of as day,
    greatest(as_of - shipment_date, 0) as days_gone,
    due_date - shipment_date as allowed_days
  from gold.open_shipments, silver.shipment_basis
  where outcome = 'OPEN'
),

asked as (
  select distinct day, carrier_id, origin, destination, service_type, days_gone, allowed_days from open
),

{{ recent_deliveries }},

still_possible as (
  select
    *,
    {{ days_from_shipping }} as days,
    sum(arrived) over (partition by peer_key, days_gone, allowed_days order by counted_days) as so_far,
    sum(arrived) over (partition by peer_key, days_gone, allowed_days) as total
  from (
    select distinct peer_key, days_gone, allowed_days
    from asked
    join peers using (carrier_id, origin, destination, service_type)
  )
  join transit_times using (peer_key)
  where days >= days_gone
),

risks as (
  select
    peer_key,
    days_gone,
    allowed_days,
    min(days) filter (2 * so_far >= total) as expected_days,
    sum(arrived)::bigint as peer_count,
    sum(if(days > allowed_days, arrived, 0))::bigint as slower_count
  from still_possible
  group by all
)

select
  shipment_id,
  shipment_date,
  carrier_id,
  carrier_name,
  customer_id,
  origin,
  destination,
  service_type,
  due_date,
  days_gone,
  coalesce(ratio(slower_count, peer_count), 1) as late_risk,
  shipment_date + expected_days::integer as expected_date,
  case
    when is_from_due_date then format(
      'It is due in {} days. Of the deliveries of {} in the last {} days, {}.',
      allowed_days - days_gone, peer_words, window_days,
      coalesce(format('{:,} were still under way so near their due date, and {:,} came late', peer_count, slower_count), 'all had arrived by then')
    )
    when peer_count is null
      then format('Every delivery of {} in the last {} days had arrived by day {}.', peer_words, window_days, days_gone - 1)
    else format(
      'It is due by day {}. {:,} of {:,} deliveries of {} in the last {} days{} came later.',
      allowed_days, slower_count, peer_count, peer_words, window_days,
      if(days_gone > 0, format(' that were still under way on day {}', days_gone), '')
    )
  end as basis,
  spend
from open
join peers using (carrier_id, origin, destination, service_type)
join anchors using (peer_key)
left join risks using (peer_key, days_gone, allowed_days)
where late_risk >= {{ settings.shipments.riskThreshold }}
