/*
description: The latest row of each warehouse.
kind: latest
grain: [warehouse_id]
*/
select warehouse_id, name, city, state, pincode, latitude, longitude, capacity_sqft, {{ provenance }}
from source.coldchain_warehouses
