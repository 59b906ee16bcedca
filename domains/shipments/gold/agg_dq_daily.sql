/*
description: Quality by ship date, over all silver shipments.
kind: incremental
grain: [shipment_date]
by: shipment_date
follows: [silver.shipments]
columns:
  quality_pct: 100 × minor_records / total_records
*/
select
  shipment_date,
  count(*) as total_records,
  count(*) filter (dq_score = 0) as minor_records,
  count(*) filter (dq_score = 1) as major_records,
  count(*) filter (dq_score > 1) as critical_records,
  pct(minor_records, total_records) as quality_pct,
  count(*) filter (dq_cost_null) as cost_null_count,
  count(*) filter (dq_cost_non_positive) as cost_non_positive_count,
  count(*) filter (dq_cost_outlier) as cost_outlier_count,
  count(*) filter (dq_status_invalid) as status_invalid_count,
  count(*) filter (dq_date_anomaly) as date_anomaly_count
from silver.shipments
group by shipment_date
