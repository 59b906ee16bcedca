/*
description: How the forecasts of delivered shipments turned out, by month of shipping.
kind: full
grain: [month_start]
columns:
  scored_count: Shipments that have a forecast and a delivered_on
  mae_days: The mean absolute error of predicted_days
  baseline_mae_days: The same for the promise, the days to due_date
  p90_coverage_pct: The share that arrived within p90_days
  mean_risk_pct: The mean late_risk, to set against late_pct
  late_pct: The share that arrived after due_date
  risk_scored_count: The shipments behind mean_risk_pct and late_pct
*/
select
  date_trunc('month', shipment_date)::date as month_start,
  sum(shipment_count)::bigint as scored_count,
  ratio(sum(shipment_count * abs(predicted_days - days)), scored_count) as mae_days,
  ratio(sum(shipment_count * abs(allowed_days - days)), scored_count) as baseline_mae_days,
  pct(sum(if(days <= p90_days, shipment_count, 0)), scored_count) as p90_coverage_pct,
  pct(sum(shipment_count * late_risk::decimal(4, 3)), scored_count) as mean_risk_pct,
  pct(sum(if(days > allowed_days, shipment_count, 0)), scored_count) as late_pct,
  scored_count as risk_scored_count
from (select *, delivered_on - shipment_date as days from gold.rollup_transit_daily where delivered_on is not null)
join gold.route_forecast_daily using (shipment_date, carrier_id, origin, destination, service_type, allowed_days)
where predicted_days is not null
group by month_start
