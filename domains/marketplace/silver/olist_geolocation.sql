/*
description: Every point received.
kind: append
grain: []
columns:
  geolocation_zip_code_prefix: Five digits, with leading zeros
*/
select
  {{ zip_prefix }} as geolocation_zip_code_prefix,
  geolocation_lat,
  geolocation_lng,
  geolocation_city,
  geolocation_state,
  {{ provenance }}
from (select *, geolocation_zip_code_prefix as zip from source.olist_geolocation)
