/*
description: The countries that stand in for a warehouse, because their orders name none.
kind: dimension
grain: [country]
surrogate: country_sk
firstKey: 0
numberBy: order_count desc, country
columns:
  country_sk: From 0 by falling order_count, then name. A country keeps its number, and a new one gets the next
  country: That of order_info, else that of logistics_info
  order_count: Its orders that are in both sources and name no warehouse. One that loses them all keeps its last count
*/
select
  coalesce(order_info.order_country, logistics_info.order_country) as country,
  count(actual_delivery_date) as order_count
from silver.order_info
left join silver.logistics_info using (order_id)
where warehouse_id is null and country is not null
group by all
-- Numbers are for good, so none is given while only the promises have come and every count is 0.
having order_count > 0 or {{ as_of }} is not null
