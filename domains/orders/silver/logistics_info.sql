/*
description: The latest delivery row of each order.
kind: latest
grain: [order_id]
cluster: [order_id]
columns:
  is_future_delivery: actual_delivery_date is after the day on which its file arrived, so it never sets the as-of day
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
  actual_delivery_date > local_date(_ingested_at, {{ settings.timeZone }}) as is_future_delivery,
  {{ provenance }}
from source.logistics_info
