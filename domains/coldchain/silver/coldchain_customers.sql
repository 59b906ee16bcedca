/*
description: The latest row of each customer.
kind: latest
grain: [customer_id]
*/
select customer_id, name, email, phone, address, city, {{ provenance }}
from source.coldchain_customers
