/*
description: The latest row of each payment.
kind: latest
grain: [order_id, payment_sequential]
*/
select order_id, payment_sequential, payment_type, payment_installments, payment_value, {{ provenance }}
from source.olist_order_payments
