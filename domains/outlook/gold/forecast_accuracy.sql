/*
description: >-
  How each forecast turned out, by the month in which it was made. Only what has been delivered is scored, so the
  newest months lack their slowest.
kind: full
grain: [forecast, month_start]
columns:
  forecast: marketplace_delivery or shipment_delivery
  scored_count: Deliveries that had a forecast
  mae_days: The mean absolute error of predicted_days
  baseline_mae_days: The same for the promise
  p90_coverage_pct: The share that arrived within p90_days; 90 is right
  risk_scored_count: Scored deliveries with a promise
  mean_risk_pct: 100 × their mean late_risk, to set against late_pct
  late_pct: The share of them that arrived after the promised day
*/
select
  forecast,
  month_start,
  year(month_start)::integer as year,
  month(month_start)::integer as month,
  scored_count,
  mae_days,
  baseline_mae_days,
  p90_coverage_pct,
  risk_scored_count,
  mean_risk_pct,
  late_pct
from (
  select 'marketplace_delivery' as forecast, * from gold.marketplace_forecast_accuracy
  union all by name
  select 'shipment_delivery' as forecast, * from gold.shipment_forecast_accuracy
)
