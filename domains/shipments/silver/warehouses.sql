/*
description: The latest row of each warehouse.
kind: latest
grain: [warehouse_id]
*/
select
  upper(warehouse_id) as warehouse_id,
  warehouse_name,
  city,
  state,
  upper(region_id) as region_id,
  capacity_tpd,
  is_active,
  {{ provenance }}
from source.warehouses
