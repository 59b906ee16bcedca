/*
description: The latest row of each order.
kind: latest
grain: [order_id]
partition: [purchase_year, purchase_month]
columns:
  order_status: In lower case
  purchase_date: The day of the purchase in the settings' timeZone
  month_start: The first day of its month
  purchase_year: Of purchase_date
  purchase_month: Of purchase_date, 1 to 12
  is_future_purchase: purchase_date is after the day on which its file arrived, so it never sets the as-of day
*/
select
  order_id,
  customer_id,
  lower(order_status) as order_status,
  order_purchase_timestamp,
  order_approved_at,
  order_delivered_carrier_date,
  order_delivered_customer_date,
  order_estimated_delivery_date,
  local_date(order_purchase_timestamp, {{ settings.timeZone }}) as purchase_date,
  date_trunc('month', purchase_date)::date as month_start,
  year(purchase_date)::integer as purchase_year,
  month(purchase_date)::integer as purchase_month,
  purchase_date > local_date(_ingested_at, {{ settings.timeZone }}) as is_future_purchase,
  {{ provenance }}
from source.olist_orders
