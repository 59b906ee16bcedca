/*
description: The latest row of each carrier.
kind: latest
grain: [carrier_id]
*/
select upper(carrier_id) as carrier_id, carrier_name, upper(mode) as mode, sla_days, is_active, {{ provenance }}
from source.carriers
