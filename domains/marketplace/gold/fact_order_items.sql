/*
description: Each item of an order in any status.
kind: incremental
grain: [order_id, order_item_id]
by: order_id
follows: [silver.olist_order_items, silver.olist_orders]
partition: [year, month]
sameRowsAs: silver.olist_order_items
columns:
  {{ order_month_notes }}
*/
select olist_order_items.* exclude ({{ provenance }}), customer_id, order_status, purchase_date, {{ order_month }}
from silver.olist_order_items
left join silver.olist_orders using (order_id)
