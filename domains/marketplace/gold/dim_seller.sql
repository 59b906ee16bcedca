/*
description: Each seller, with the point of its zip code prefix.
kind: full
grain: [seller_id]
sameRowsAs: silver.olist_sellers
*/
select olist_sellers.* exclude ({{ provenance }}), latitude, longitude
from silver.olist_sellers
left join gold.dim_geolocation on zip_code_prefix = seller_zip_code_prefix
