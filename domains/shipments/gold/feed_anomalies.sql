/*
description: Ship dates whose shipment count or median cost is far from what is usual on that weekday.
kind: full
grain: [shipment_date, measure]
columns:
  measure: shipment_count or median_cost
  expected: The median of that weekday over the 8 weeks before, without holidays
  actual: The day's own. It is beyond 1.5 times or two thirds of expected, and 3.5 times the feed's usual noise away
alerts: |
  select
    'feed-anomaly/' || shipment_date || '/' || measure as key,
    format('The {} of {} is unusual', replace(measure, '_', ' '), shipment_date) as title,
    if(
      measure = 'shipment_count',
      format('{:,.0f} shipments, where a {} usually has {:,.0f}. ', actual, dayname(shipment_date), expected)
        || if(actual < expected, 'Is a file missing or cut short?', 'Was a file sent again under other ids?'),
      format('{:,.2f}{}, where a {} usually has {:,.2f}. ', actual, coalesce(' ' || currency, ''), dayname(shipment_date), expected)
        || 'Are the costs in another unit or currency?'
    ) as detail
  from gold.feed_anomalies, silver.shipment_basis
summary: |
  select
    format(
      'Ship dates of the last four weeks with an unusual count or cost: {:,}, the latest {}. See gold.feed_anomalies.',
      count(distinct shipment_date), max(shipment_date)
    ) as text,
    count(distinct shipment_date) as unusual_day_count
  from gold.feed_anomalies, silver.shipment_basis
  where shipment_date > as_of - 28
  having count(*) > 0
*/
with calendar as (
  -- Later days are still being booked.
  select unnest(generate_series(min(shipment_date), max(shipment_date), interval 1 day))::date as shipment_date
  from gold.rollup_feed_daily, silver.shipment_basis
  where shipment_date <= as_of
),

days as (
  select
    shipment_date,
    shipment_count,
    charged_count,
    if(charged_count >= 5, median_cost, null) as median_cost,
    if(charged_count >= 5, cost_spread, null) as cost_spread
  from calendar
  left join gold.rollup_feed_daily using (shipment_date)
  anti join silver.holidays on holiday_date = shipment_date
),

usual as (
  select
    *,
    -- A weekday has a usual count once it has had shipments three times, and more often than not.
    if(
      count(shipment_count) over weeks >= 3 and 2 * count(shipment_count) over weeks > count(*) over weeks,
      median(shipment_count) over weeks,
      null
    ) as usual_count,
    if(count(median_cost) over weeks >= 3, median(median_cost) over weeks, null) as usual_cost,
    median(cost_spread) over weeks as usual_spread
  from days
  window weeks as (
    partition by isodow(shipment_date) order by shipment_date
    range between interval 56 days preceding and interval 1 day preceding
  )
),

-- Each gap is on a scale where chance alone moves it by about its sampling_noise, however busy the day.
gaps as (
  select
    shipment_date,
    'shipment_count' as measure,
    usual_count as expected,
    coalesce(shipment_count, 0)::double as actual,
    2 * (sqrt(actual) - sqrt(expected)) as gap,
    1 as sampling_noise,
    -- A feed of fixed rounds is steadier than chance.
    0.5 as least_noise
  from usual
  where usual_count is not null
  union all
  select
    shipment_date,
    'median_cost',
    usual_cost,
    median_cost,
    ln(median_cost / usual_cost),
    usual_spread / sqrt(charged_count),
    usual_spread / sqrt(charged_count)
  from usual
  where usual_cost is not null and median_cost is not null
),

judged as (
  select
    *,
    greatest(
      1.4826 * median(abs(gap)) over earlier,
      if(count(*) over earlier >= 14, least_noise, 1.5 * sampling_noise)
    ) as noise
  from gaps
  window earlier as (
    partition by measure order by shipment_date range between interval 56 days preceding and interval 1 day preceding
  )
)

select shipment_date, measure, expected, actual
from judged
where abs(gap) > 3.5 * noise
  and greatest(actual, expected) > 1.5 * least(actual, expected)
  and (measure = 'median_cost' or greatest(actual, expected) >= 20)
