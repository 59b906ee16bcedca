/*
description: Failures of each quality rule by ship date, over all silver shipments.
kind: incremental
grain: [shipment_date, rule]
by: shipment_date
follows: [gold.agg_dq_daily]
columns:
  failed_pct: 100 × failed_count / total_records
*/
select shipment_date, rule, total_records, failed_count, pct(failed_count, total_records) as failed_pct
from gold.agg_dq_daily
unpivot (
  failed_count for rule in (
    cost_null_count as dq_cost_null,
    cost_non_positive_count as dq_cost_non_positive,
    cost_outlier_count as dq_cost_outlier,
    status_invalid_count as dq_status_invalid,
    date_anomaly_count as dq_date_anomaly
  )
)
