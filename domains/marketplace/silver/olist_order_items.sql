/*
description: The latest row of each order item.
kind: latest
grain: [order_id, order_item_id]
*/
select order_id, order_item_id, product_id, seller_id, shipping_limit_date, price, freight_value, {{ provenance }}
from source.olist_order_items
