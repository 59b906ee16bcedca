/*
description: The latest row of each order.
kind: latest
grain: [order_id]
cluster: [order_id]
columns:
  warehouse_id: As written, but 29.0 is 29
*/
select
  order_id,
  expected_delivery_date,
  order_date,
  order_country,
  regexp_replace(warehouse_id, '^(\d+)\.0+$', '\1') as warehouse_id,
  category_name,
  department_name,
  order_item_quantity,
  {{ provenance }}
from source.order_info
