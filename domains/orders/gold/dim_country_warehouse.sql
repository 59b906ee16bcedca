/*
description: The warehouse id of each country that stands in for one.
kind: full
grain: [country]
columns:
  warehouse_id: The country's number. If the files give a warehouse that id, such as 3, it is country-3, to keep them apart
*/
select
  country,
  if(country_sk::varchar in (select warehouse_id from silver.order_info), 'country-', '') || country_sk as warehouse_id
from silver.order_countries
