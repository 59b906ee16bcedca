/*
description: The delivery forecast against what happened, by month of purchase, over the orders delivered so far.
kind: full
grain: [month_start]
columns:
  scored_count: Delivered orders with a date and a forecast
  mae_days: The mean of |predicted_days − delivery_days|
  baseline_mae_days: The same for the shop's own estimate
  p90_coverage_pct: The share that came within p90_days
  risk_scored_count: Scored orders with an estimate
  mean_risk_pct: 100 × their mean late_risk
  late_pct: The share of them that came on a later day than the estimate
*/
-- Decimals add up to the same total in any order, and doubles do not.
select
  month_start,
  count(*) as scored_count,
  ratio(sum(abs(predicted_days - delivery_days)::decimal(18, 9)), scored_count) as mae_days,
  ratio(sum(abs(delay_days)::decimal(18, 9)), count(delay_days)) as baseline_mae_days,
  pct(count(*) filter (delivery_days <= p90_days), scored_count) as p90_coverage_pct,
  count(late_risk) as risk_scored_count,
  pct(sum(late_risk::decimal(18, 9)), risk_scored_count) as mean_risk_pct,
  pct(count(*) filter (not is_on_time_by_day), risk_scored_count) as late_pct
from gold.marketplace_delivery_forecast
join gold.fact_orders using (order_id)
where predicted_days is not null and delivery_days >= 0
group by month_start
