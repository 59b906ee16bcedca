/*
description: Carriers. Key -1 stands for a missing or unknown one.
kind: dimension
grain: [carrier_id]
surrogate: carrier_sk
columns:
  sla_days: The days that the carrier promises, else defaultSlaDays
*/
select
  null::bigint as carrier_sk,
  carrier_id,
  carrier_name,
  mode,
  coalesce(sla_days, {{ settings.shipments.defaultSlaDays }})::bigint as sla_days,
  is_active
from silver.carriers
where carrier_id <> 'UNKNOWN'
union all
select -1, 'UNKNOWN', 'UNKNOWN', null, {{ settings.shipments.defaultSlaDays }}, null
