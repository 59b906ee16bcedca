/*
description: Failures of each quality rule by ship date, over all silver shipments.
kind: incremental
grain: [shipment_date, rule]
by: shipment_date
follows: [silver.shipments]
columns:
  failed_pct: 100 × failed_count / total_records
*/
with counts as (
  select
    shipment_date,
    count(*) as total_records,
    count(*) filter (dq_cost_null) as dq_cost_null,
    count(*) filter (dq_cost_non_positive) as dq_cost_non_positive,
    count(*) filter (dq_cost_outlier) as dq_cost_outlier,
    count(*) filter (dq_status_invalid) as dq_status_invalid,
    count(*) filter (dq_date_anomaly) as dq_date_anomaly
  from silver.shipments
  group by shipment_date
)

select shipment_date, rule, total_records, failed_count, pct(failed_count, total_records) as failed_pct
from counts
unpivot (
  failed_count for rule in (dq_cost_null, dq_cost_non_positive, dq_cost_outlier, dq_status_invalid, dq_date_anomaly)
)
