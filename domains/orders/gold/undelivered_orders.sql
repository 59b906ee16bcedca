/*
description: Each order that has no delivery, as of the as-of day. Empty while there is no such day.
kind: full
grain: [order_id]
columns:
  warehouse_id: The order's own, else its country's, else -1
  as_of_date: The setting asOf, else the latest actual delivery that is not after the day on which its file arrived
  is_overdue: expected_delivery_date is before as_of_date
  days_overdue: as_of_date − expected_delivery_date; null unless overdue
*/
select
  order_id,
  coalesce(orders.warehouse_id, countries.warehouse_id, '-1') as warehouse_id,
  order_country,
  order_date,
  expected_delivery_date,
  category_name,
  as_of_date,
  expected_delivery_date < as_of_date as is_overdue,
  if(is_overdue, as_of_date - expected_delivery_date, null)::integer as days_overdue
from silver.order_info as orders
anti join silver.logistics_info using (order_id)
left join gold.dim_country_warehouse as countries on country = order_country
cross join (select {{ as_of }} as as_of_date)
where as_of_date is not null
