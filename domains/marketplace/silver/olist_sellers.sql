/*
description: The latest row of each seller.
kind: latest
grain: [seller_id]
columns:
  seller_zip_code_prefix: Five digits, with leading zeros
  seller_state: In upper case
*/
select
  seller_id,
  {{ zip_prefix }} as seller_zip_code_prefix,
  seller_city,
  upper(seller_state) as seller_state,
  {{ provenance }}
from (select *, seller_zip_code_prefix as zip from source.olist_sellers)
