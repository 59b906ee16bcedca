/*
description: Lateness and shipping cost by warehouse.
kind: full
grain: [warehouse_id]
columns:
  warehouse_name: The country of most of its orders, else UNKNOWN
  order_count: Orders that are in both sources
  late_count: Of those, the ones delivered after the expected day
  late_pct: 100 × late_count / order_count
  total_delivery_time_delta: Sum of delivery_time_delta_days
  avg_delivery_time_delta: total_delivery_time_delta / order_count
  priced_count: Orders with a shipping cost
  total_shipping_cost: Their sum; null if there are none
*/
with countries as (
  select
    warehouse_id,
    order_country,
    count(*) as orders,
    count(*) filter (is_late_delivery) as late,
    sum(delivery_time_delta_days) as delta,
    count(shipping_cost) as priced,
    sum(shipping_cost) as cost
  from gold.staging_logistics_fact
  group by all
)

select
  warehouse_id,
  coalesce(any_value(order_country order by orders desc, order_country), 'UNKNOWN') as warehouse_name,
  sum(orders)::bigint as order_count,
  sum(late)::bigint as late_count,
  pct(late_count, order_count) as late_pct,
  sum(delta)::bigint as total_delivery_time_delta,
  ratio(total_delivery_time_delta, order_count) as avg_delivery_time_delta,
  sum(priced)::bigint as priced_count,
  sum(cost)::decimal(28, 2) as total_shipping_cost
from countries
group by warehouse_id
