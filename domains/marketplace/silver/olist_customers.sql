/*
description: The latest row of each customer id.
kind: latest
grain: [customer_id]
columns:
  customer_zip_code_prefix: Five digits, with leading zeros
  customer_state: In upper case
*/
select
  customer_id,
  customer_unique_id,
  {{ zip_prefix }} as customer_zip_code_prefix,
  customer_city,
  upper(customer_state) as customer_state,
  {{ provenance }}
from (select *, customer_zip_code_prefix as zip from source.olist_customers)
