/*
description: The latest row of each order.
kind: latest
grain: [order_id]
*/
select order_id, customer_id, total_amount, order_date, upper(priority) as priority, status_code(status) as status, {{ provenance }}
from source.coldchain_orders
