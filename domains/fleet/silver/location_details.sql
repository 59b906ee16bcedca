/*
description: The latest row of each location.
kind: latest
grain: [location_key]
columns:
  location_key: location_name in lower case, by which deliveries find it
*/
select lower(location_name) as location_key, location_name, region, traffic_index, {{ provenance }}
from source.location_details
