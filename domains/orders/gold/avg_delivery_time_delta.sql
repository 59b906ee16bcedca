/*
description: Service level, lateness and shipping cost by warehouse, also for one that has delivered nothing.
kind: full
grain: [warehouse_id]
columns:
  warehouse_name: The country of most of its deliveries, else of its other orders, else UNKNOWN
  order_count: Orders that are in both sources
  late_count: Of those, the ones delivered after the expected day
  late_pct: 100 × late_count / order_count
  overdue_count: Orders with no delivery that were expected before the as-of day
  open_count: Orders with no delivery that are not yet overdue
  service_level_pct: 100 × (order_count − late_count) / (order_count + overdue_count)
  total_delivery_time_delta: Sum of delivery_time_delta_days
  avg_delivery_time_delta: total_delivery_time_delta / order_count
  priced_count: Orders with a shipping cost
  total_shipping_cost: Their sum; null if there are none
*/
with countries as (
  select
    warehouse_id,
    order_country,
    count(is_late_delivery) as orders,
    count(*) filter (is_late_delivery) as late,
    count(*) filter (is_overdue) as overdue,
    count(*) filter (not is_overdue) as not_due,
    sum(delivery_time_delta_days) as delta,
    count(shipping_cost) as priced,
    sum(shipping_cost) as cost
  from (from gold.staging_logistics_fact union all by name from gold.undelivered_orders)
  group by all
)

select
  warehouse_id,
  coalesce(
    any_value(order_country order by orders desc, if(orders = 0, overdue + not_due, 0) desc, order_country),
    'UNKNOWN'
  ) as warehouse_name,
  sum(orders)::bigint as order_count,
  sum(late)::bigint as late_count,
  pct(late_count, order_count) as late_pct,
  sum(delta)::bigint as total_delivery_time_delta,
  ratio(total_delivery_time_delta, order_count) as avg_delivery_time_delta,
  sum(priced)::bigint as priced_count,
  sum(cost)::decimal(28, 2) as total_shipping_cost,
  sum(overdue)::bigint as overdue_count,
  sum(not_due)::bigint as open_count,
  pct(order_count - late_count, order_count + overdue_count) as service_level_pct
from countries
group by warehouse_id
