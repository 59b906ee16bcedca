-- For each day and route in "asked", "peers" names the deliveries most like it, and "transit_times" counts them by days.
-- They are chosen by when they arrived: of the shipments that left lately, only the fast ones have.
likenesses(likeness, by_carrier, by_lane, by_service, peer_words) as (
  values
    (1, true, true, true, 'this carrier, lane and service'),
    (2, true, true, false, 'this carrier and lane'),
    (3, true, false, true, 'this carrier and service'),
    (4, true, false, false, 'this carrier'),
    (5, false, true, false, 'this lane'),
    (6, false, false, false, 'all carriers')
),

candidates as (
  select day, carrier_id, origin, destination, service_type, likeness, peer_words, {{ peer_key }} as peer_key
  from (select distinct day, carrier_id, origin, destination, service_type from asked), likenesses
  where {{ is_stated }}
),

recent as not materialized (
  select *, {{ peer_key }} as peer_key
  from gold.rollup_transit_daily, likenesses
  where delivered_on >= (select min(day) - 91 from asked) and delivered_on < (select max(day) from asked) and {{ is_stated }}
),

-- Most groups of a network with many lanes are too small ever to serve, and would only fill the memory.
large_groups as (
  select peer_key from recent group by peer_key having sum(shipment_count) >= 10
),

deliveries as (
  select
    peer_key,
    delivered_on,
    delivered_on - shipment_date as days,
    days - allowed_days as days_late,
    sum(shipment_count)::bigint as arrived
  from recent
  semi join large_groups using (peer_key)
  group by all
),

supply as (
  select
    peer_key,
    day,
    sum(sum(arrived)) over (by_day range between interval 28 days preceding and interval 1 day preceding) as in_4_weeks,
    sum(sum(arrived)) over (by_day range between interval 91 days preceding and interval 1 day preceding) as in_13_weeks,
    sum(sum(arrived)) over (by_day range between interval 91 days preceding and interval 7 days preceding) as week_old
  from (select peer_key, delivered_on as day, arrived from deliveries union all select peer_key, day, 0 from candidates semi join large_groups using (peer_key))
  group by peer_key, day
  window by_day as (partition by peer_key order by day)
),

peers as (
  select
    day,
    carrier_id,
    origin,
    destination,
    service_type,
    arg_min(peer_key, likeness) as peer_key,
    arg_min(if(in_4_weeks >= 10, 28, 91), likeness) as window_days,
    arg_min(peer_words, likeness) as peer_words
  from candidates
  join supply using (peer_key, day)
  where in_13_weeks >= 10
  group by all
  -- In a lake's first week of deliveries, the slow ones have had no time to show.
  having max(week_old) > 0
),

samples as (
  select peer_key, day, days, days_late, sum(arrived)::bigint as arrived
  from (select distinct peer_key, day, window_days from peers)
  join deliveries using (peer_key)
  where delivered_on >= day - window_days and delivered_on < day
  group by all
),

-- Where each order has its own lead time, its promise tells more than its route. Days are then counted from the due date.
anchors as (
  select
    peer_key,
    day,
    2 * (sum(arrived) * sum(arrived * days_late * days_late) - sum(arrived * days_late) * sum(arrived * days_late))
      < sum(arrived) * sum(arrived * days * days) - sum(arrived * days) * sum(arrived * days) as is_from_due_date
  from samples
  group by all
),

transit_times as (
  select peer_key, day, is_from_due_date, if(is_from_due_date, days_late, days) as counted_days, sum(arrived)::bigint as arrived
  from samples
  join anchors using (peer_key, day)
  group by all
)
