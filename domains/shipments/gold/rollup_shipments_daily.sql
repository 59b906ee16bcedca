/*
description: >-
  Sums and counts of the fact for each day, by one dimension at a time. The aggregates add these up, so that their
  cost does not grow with the fact.
kind: incremental
grain: [shipment_date, dimension, carrier_sk, warehouse_sk, region_sk, payment_type, priority_level, delivery_status, is_fragile]
by: shipment_date
follows: [gold.fact_shipments]
cluster: [shipment_date]
columns:
  dimension: One of all, carrier, warehouse, region, payment, priority_status, fragile. Always filter on it
  timed_count: Shipments that have delivery_days
  otif_count: On time, and neither FAILED nor RETURNED
  otif_base_count: Shipments that have delivery_days, or are FAILED or RETURNED
  at_risk_count: Fragile and past the SLA
audits:
  every_dimension_adds_up: |
    select dimension from this group by dimension having sum(shipment_count) <> (select count(*) from gold.fact_shipments)
*/
select
  shipment_date,
  case
    when grouping(carrier_sk) = 0 then 'carrier'
    when grouping(warehouse_sk) = 0 then 'warehouse'
    when grouping(region_sk) = 0 then 'region'
    when grouping(payment_type) = 0 then 'payment'
    when grouping(priority_level) = 0 then 'priority_status'
    when grouping(is_fragile) = 0 then 'fragile'
    else 'all'
  end as dimension,
  carrier_sk,
  warehouse_sk,
  region_sk,
  payment_type,
  priority_level,
  delivery_status,
  is_fragile,
  count(*) as shipment_count,
  sum(shipment_cost)::decimal(28, 2) as total_cost,
  count(delivery_days) as timed_count,
  coalesce(sum(delivery_days), 0)::bigint as total_delivery_days,
  coalesce(sum(delivery_days::bigint * delivery_days), 0)::decimal(38, 0) as total_squared_delivery_days,
  coalesce(sum(is_on_time::int), 0)::bigint as on_time_count,
  coalesce(sum((is_on_time and not is_undelivered)::int), 0)::bigint as otif_count,
  sum((delivery_days is not null or is_undelivered)::int)::bigint as otif_base_count,
  sum(is_delivered::int)::bigint as delivered_count,
  coalesce(sum(is_fragile::int), 0)::bigint as fragile_count,
  coalesce(sum((is_fragile and not is_on_time)::int), 0)::bigint as at_risk_count,
  coalesce(sum(weight_kg), 0)::decimal(28, 3) as total_weight_kg
from (
  select
    *,
    delivery_status in ('FAILED', 'RETURNED') as is_undelivered,
    delivery_status = 'DELIVERED' as is_delivered,
    -- Decimals add up to the same total in any order, and doubles do not.
    try_cast(package_weight_kg as decimal(18, 3)) as weight_kg
  from gold.fact_shipments
)
group by shipment_date, grouping sets (
  (), (carrier_sk), (warehouse_sk), (region_sk), (payment_type), (priority_level, delivery_status), (is_fragile)
)
