/*
description: >-
  The worst sellers, with a row for each measure on which a seller misses its target or is among the worst. A measure
  ranks a seller only if it rests on minSellerOrders (10) orders.
kind: full
grain: [seller_id, risk]
columns:
  risk: on_time, delay, cancellation, volume or rating
  value: In that order, on_time_by_day_pct, avg_delay_days, cancellation_pct, total_orders or avg_review_score
  based_on_orders: The orders behind the value
  target: sellerOnTimeTargetPct (90) or sellerReviewTarget (3.5); the other measures have none
  risk_rank: 1 for the worst seller on the measure. Ties share a rank
  is_below_target: value is under target
  is_among_worst: The sellers this bad or worse are at most worstSellersPct (10) of those ranked
  risk_count: How many rows the seller has
*/
with measures as (
  select
    *,
    unnest(['on_time', 'delay', 'cancellation', 'volume', 'rating']) as risk,
    unnest([on_time_by_day_pct, avg_delay_days, cancellation_pct, total_orders, avg_review_score]) as value,
    unnest([timed_orders, timed_orders, total_orders, total_orders, reviewed_orders]) as based_on_orders
  from gold.seller_scorecard
),

ranked as (
  select
    *,
    case risk
      when 'on_time' then {{ settings.marketplace.sellerOnTimeTargetPct }}
      when 'rating' then {{ settings.marketplace.sellerReviewTarget }}
    end::double as target,
    rank() over worst_first as risk_rank,
    -- Rounding keeps a value of exactly the limit from missing it by a floating-point hair.
    coalesce(round(value, 9) < target, false) as is_below_target,
    round(100 * cume_dist() over worst_first, 9) <= {{ settings.marketplace.worstSellersPct }} as is_among_worst
  from measures
  where based_on_orders >= {{ settings.marketplace.minSellerOrders }}
  window worst_first as (partition by risk order by round(if(risk in ('delay', 'cancellation'), -value, value), 9))
)

select
  seller_id,
  seller_state,
  risk,
  value,
  based_on_orders,
  target,
  risk_rank,
  is_below_target,
  is_among_worst,
  count(*) over (partition by seller_id) as risk_count,
  total_orders,
  on_time_pct,
  on_time_by_day_pct,
  overdue_orders,
  service_level_pct,
  avg_delay_days,
  cancellation_pct,
  avg_review_score
from ranked
where is_below_target or is_among_worst
