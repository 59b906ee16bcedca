/*
description: Each payment of an order in any status.
kind: incremental
grain: [order_id, payment_sequential]
by: order_id
follows: [silver.olist_order_payments, silver.olist_orders]
partition: [year, month]
sameRowsAs: silver.olist_order_payments
columns:
  {{ order_month_notes }}
*/
select olist_order_payments.* exclude ({{ provenance }}), customer_id, order_status, purchase_date, {{ order_month }}
from silver.olist_order_payments
left join silver.olist_orders using (order_id)
