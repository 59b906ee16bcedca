/*
description: The latest row of each region.
kind: latest
grain: [region_id]
*/
select upper(region_id) as region_id, region_name, country, {{ provenance }}
from source.regions
