/*
description: Each review of an order in any status.
kind: incremental
grain: [review_id, order_id]
by: order_id
follows: [silver.olist_order_reviews, silver.olist_orders]
partition: [year, month]
sameRowsAs: silver.olist_order_reviews
columns:
  {{ order_month_notes }}
*/
select olist_order_reviews.* exclude ({{ provenance }}), customer_id, order_status, purchase_date, {{ order_month }}
from silver.olist_order_reviews
left join silver.olist_orders using (order_id)
