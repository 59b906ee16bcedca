/*
description: Regions. Key -1 stands for a missing or unknown one.
kind: dimension
grain: [region_id]
surrogate: region_sk
*/
select null::bigint as region_sk, region_id, region_name, country
from silver.regions
where region_id <> 'UNKNOWN'
union all
select -1, 'UNKNOWN', 'UNKNOWN', null
