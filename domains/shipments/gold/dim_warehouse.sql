/*
description: Warehouses. Key -1 stands for a missing or unknown one.
kind: dimension
grain: [warehouse_id]
surrogate: warehouse_sk
columns:
  capacity_tpd: Tonnes a day
*/
select null::bigint as warehouse_sk, warehouse_id, warehouse_name, city, state, region_id, capacity_tpd, is_active
from silver.warehouses
where warehouse_id <> 'UNKNOWN'
union all
select -1, 'UNKNOWN', 'UNKNOWN', null, null, null, null, null
