/*
description: The latest delivery row of each order.
kind: latest
grain: [order_id]
cluster: [order_id]
*/
select
  order_id,
  actual_delivery_date,
  shipping_cost,
  shipping_mode,
  order_status,
  order_country,
  customer_id,
  customer_segment,
  customer_state,
  category_id,
  {{ provenance }}
from source.logistics_info
