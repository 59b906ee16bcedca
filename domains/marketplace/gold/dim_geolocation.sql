/*
description: One point for each zip code prefix.
kind: full
grain: [zip_code_prefix]
columns:
  latitude: The median of the prefix's points, which a stray one does not move far
  longitude: Likewise
  point_count: Points received
*/
select
  geolocation_zip_code_prefix as zip_code_prefix,
  median(geolocation_lat) as latitude,
  median(geolocation_lng) as longitude,
  count(*) as point_count
from silver.olist_geolocation
group by all
