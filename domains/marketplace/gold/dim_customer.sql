/*
description: Each customer id, with the point of its zip code prefix.
kind: incremental
grain: [customer_id]
by: customer_id
follows: [silver.olist_customers]
sameRowsAs: silver.olist_customers
*/
select olist_customers.* exclude ({{ provenance }}), latitude, longitude
from silver.olist_customers
left join gold.dim_geolocation on zip_code_prefix = customer_zip_code_prefix
