/*
description: >-
  Sums and counts of the ledger for each ship date, by one dimension at a time. The scorecards add these up, so that
  their cost does not grow with the ledger.
kind: incremental
grain: [shipment_date, dimension, carrier_id, origin, destination, customer_id, unrecognised_status]
by: shipment_date
follows: [gold.shipment_ledger]
cluster: [shipment_date]
columns:
  dimension: One of all, carrier, lane, customer, status. Always filter on it
  unrecognised_status: The status if it is none of the seven, and an empty text if there is none. Null for the rest
  {{ service_sum_notes }}
  default_due_count: Shipments that are due after defaultSlaDays, for want of a promise
  star_count: Shipments that are in gold.fact_shipments
  quarantined_count: Shipments with a quality flag
audits:
  every_dimension_adds_up: |
    select sum(shipment_count) as shipments, sum(spend) as spend from this group by dimension
    except
    select count(*), sum(spend) from gold.shipment_ledger
*/
-- Grouping once by everything leaves few rows for the five groupings below.
with alike as (
  select
    shipment_date,
    carrier_id,
    carrier_name,
    coalesce(origin, 'UNKNOWN') as origin,
    coalesce(destination, 'UNKNOWN') as destination,
    coalesce(customer_id, 'UNKNOWN') as customer_id,
    if(dq_status_invalid, coalesce(delivery_status, ''), null) as unrecognised_status,
    outcome,
    cost_status,
    due_basis = 'DEFAULT' as is_due_by_default,
    dq_score > 0 as is_quarantined,
    {{ is_in_star }} as is_in_star,
    count(*) as shipments,
    count(days_late) as timed,
    sum(days_late) as days_late_sum,
    count(spend) as costed,
    sum(spend) as cost,
    sum(if(weight_kg is null, null, spend)) as weighed_cost,
    sum(if(spend is null, null, weight_kg)) as costed_weight,
    count(co2e_kg) as measured,
    sum(try_cast(co2e_kg as decimal(18, 6))) as co2e
  -- Decimals add up to the same total in any order, and doubles do not.
  from (select *, try_cast(package_weight_kg as decimal(18, 6)) as weight_kg from gold.shipment_ledger)
  group by all
)

select
  shipment_date,
  case
    when grouping(carrier_id) = 0 then 'carrier'
    when grouping(origin) = 0 then 'lane'
    when grouping(customer_id) = 0 then 'customer'
    when grouping(unrecognised_status) = 0 then 'status'
    else 'all'
  end as dimension,
  carrier_id,
  carrier_name,
  origin,
  destination,
  customer_id,
  unrecognised_status,
  sum(shipments)::bigint as shipment_count,
  sum(if(outcome = 'ON_TIME', shipments, 0))::bigint as on_time_count,
  sum(if(outcome = 'LATE', shipments, 0))::bigint as late_count,
  sum(if(outcome = 'OVERDUE', shipments, 0))::bigint as overdue_count,
  sum(if(outcome = 'FAILED', shipments, 0))::bigint as failed_count,
  sum(if(outcome = 'OPEN', shipments, 0))::bigint as open_count,
  sum(if(outcome = 'UNKNOWN', shipments, 0))::bigint as unknown_count,
  sum(if(outcome = 'CANCELLED', shipments, 0))::bigint as cancelled_count,
  sum(if(outcome = 'LATE', timed, 0))::bigint as timed_late_count,
  coalesce(sum(if(outcome = 'LATE', days_late_sum, 0)), 0)::decimal(28, 0) as total_days_late,
  sum(cost)::decimal(28, 2) as spend,
  sum(if(cost_status in ('OUTLIER', 'NON_POSITIVE'), cost, 0))::decimal(28, 2) as flagged_spend,
  sum(costed)::bigint as costed_count,
  sum(weighed_cost)::decimal(28, 2) as weighed_spend,
  sum(costed_weight)::decimal(28, 6) as costed_weight_kg,
  sum(co2e)::decimal(28, 6) as co2e_kg,
  sum(measured)::bigint as co2e_count,
  sum(if(is_due_by_default, shipments, 0))::bigint as default_due_count,
  sum(if(cost_status = 'NO_RATE', shipments, 0))::bigint as no_rate_count,
  sum(if(is_in_star, shipments, 0))::bigint as star_count,
  sum(if(is_in_star, cost, 0))::decimal(28, 2) as star_spend,
  sum(if(is_quarantined, shipments, 0))::bigint as quarantined_count,
  coalesce(sum(if(is_quarantined, cost, 0)), 0)::decimal(28, 2) as quarantined_spend
from alike
group by shipment_date, grouping sets (
  (), (carrier_id, carrier_name), (origin, destination), (customer_id), (unrecognised_status)
)
