/*
description: The executive figures by month of purchase, against their targets.
kind: full
grain: [year, month]
columns:
  {{ order_notes }}
  active_customers: Distinct customer_unique_id that ordered, canceled and unavailable orders aside
  repeat_customers: Of those, the ones with two orders or more by the end of the month
  repeat_customer_pct: 100 × repeat_customers / active_customers
  on_time_target_pct: The setting monthOnTimeTargetPct
  review_target: The setting monthReviewTarget
  is_below_on_time_target: on_time_by_day_pct is under on_time_target_pct
  is_below_review_target: avg_review_score is under review_target
*/
with totals as (
  select month_start, {{ order_sums }}
  from gold.marketplace_delivery
  group by month_start
)

select
  year(month_start)::integer as year,
  month(month_start)::integer as month,
  totals.*,
  {{ order_ratios }},
  coalesce(retention.active_customers, 0) as active_customers,
  coalesce(retention.repeat_customers, 0) as repeat_customers,
  pct(retention.repeat_customers, retention.active_customers) as repeat_customer_pct,
  {{ settings.marketplace.monthOnTimeTargetPct }}::double as on_time_target_pct,
  {{ settings.marketplace.monthReviewTarget }}::double as review_target,
  coalesce(round(on_time_by_day_pct, 9) < on_time_target_pct, false) as is_below_on_time_target,
  coalesce(round(avg_review_score, 9) < review_target, false) as is_below_review_target
from totals
left join gold.customer_retention as retention using (month_start)
