/*
description: The latest row of each shipment, typed, with its quality flags.
kind: latest
grain: [shipment_id]
partition: [shipment_month]
days: shipment_date
cluster: [shipment_date, shipment_id]
parents: [silver.shipment_file_costs]
flags: [dq_cost_null, dq_cost_non_positive, dq_cost_outlier, dq_status_invalid, dq_date_anomaly]
columns:
  shipment_month: The first day of the ship date's month
  dq_cost_null: The cost is missing or unreadable
  dq_cost_non_positive: The cost is zero or less
  dq_cost_outlier: The cost is above outlierFactor × the median of its file and currency, or, once converted, above maxCost
  dq_status_invalid: The status is none of CREATED, IN_TRANSIT, DELIVERED, DELAYED, FAILED, RETURNED, CANCELLED
  dq_date_anomaly: The delivery date is before the ship date, or unreadable
  dq_score: How many of the five flags are true
  dq_severity: MINOR at 0, MAJOR at 1, CRITICAL above
*/
with cleaned as (
  select
    shipment_id,
    shipment_date,
    shipment_cost,
    replace(status_code(delivery_status), 'CANCELED', 'CANCELLED') as delivery_status,
    upper(warehouse_id) as warehouse_id,
    upper(region_id) as region_id,
    upper(carrier_id) as carrier_id,
    is_fragile,
    delivery_date,
    try_cast(delivery_days as integer) as delivery_days,
    package_weight_kg,
    declared_value_inr,
    upper(payment_type) as payment_type,
    upper(priority_level) as priority_level,
    created_ts,
    promised_date,
    days_late,
    is_late,
    upper(origin) as origin,
    upper(destination) as destination,
    upper(customer_id) as customer_id,
    upper(service_type) as service_type,
    upper(transport_mode) as transport_mode,
    upper(currency) as currency,
    distance_km,
    shipment_cost is null as dq_cost_null,
    coalesce(shipment_cost <= 0, false) as dq_cost_non_positive,
    coalesce(
      -- Rounding keeps a cost of exactly the limit from passing it by a floating-point hair.
      shipment_cost::double > round({{ settings.shipments.outlierFactor }} * median_cost, 6)
        or {{ converted_cost }} > {{ settings.shipments.maxCost }},
      false
    ) as dq_cost_outlier,
    coalesce(delivery_date < shipment_date, _unreadable_delivery_date) as dq_date_anomaly,
    _ingested_at,
    _file_date,
    {{ provenance }}
  from (select *, {{ foreign_currency }} as foreign_currency from source.shipments)
  left join (select * rename (_arrival as _arrival_of_shipment_cost) from silver.shipment_file_costs)
    using (_arrival_of_shipment_cost, foreign_currency)
  left join (select foreign_currency, max(rate_day) as last_rate_day from silver.max_cost_rates group by all)
    using (foreign_currency)
  left join (select foreign_currency as rate_currency, rate_day, rate from silver.max_cost_rates)
    on rate_currency = foreign_currency and rate_day = least(shipment_date, last_rate_day)
),

scored as (
  select
    *,
    coalesce(
      -- Unlike IN, which becomes a join, this costs nothing where only the key is read.
      not list_contains(['CREATED', 'IN_TRANSIT', 'DELIVERED', 'DELAYED', 'FAILED', 'RETURNED', 'CANCELLED'], delivery_status),
      true
    ) as dq_status_invalid,
    dq_cost_null::int + dq_cost_non_positive::int + dq_cost_outlier::int + dq_status_invalid::int
      + dq_date_anomaly::int as dq_score
  from cleaned
)

select
  * exclude (_ingested_at, _file_date, {{ provenance }}),
  case dq_score when 0 then 'MINOR' when 1 then 'MAJOR' else 'CRITICAL' end as dq_severity,
  _ingested_at,
  date_trunc('month', shipment_date)::date as shipment_month,
  _file_date,
  {{ provenance }}
from scored
