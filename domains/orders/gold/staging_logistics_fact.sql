/*
description: Each order that is in both sources, with how late it was.
kind: incremental
grain: [order_id]
by: order_id
follows: [silver.order_info, silver.logistics_info]
cluster: [order_id]
columns:
  delivery_time_delta_days: actual_delivery_date − expected_delivery_date; negative when early
  is_late_delivery: delivery_time_delta_days is above 0
  warehouse_id: The order's own, else its country's, else -1
  order_country: That of order_info, else that of logistics_info
*/
select
  order_id,
  (actual_delivery_date - expected_delivery_date)::integer as delivery_time_delta_days,
  delivery_time_delta_days > 0 as is_late_delivery,
  shipping_cost,
  coalesce(orders.warehouse_id, countries.warehouse_id, '-1') as warehouse_id,
  coalesce(orders.order_country, logistics.order_country) as order_country,
  order_date,
  expected_delivery_date,
  actual_delivery_date,
  shipping_mode,
  order_status,
  customer_segment,
  category_name,
  department_name,
  order_item_quantity
from silver.order_info as orders
join silver.logistics_info as logistics using (order_id)
left join gold.dim_country_warehouse as countries on country = coalesce(orders.order_country, logistics.order_country)
