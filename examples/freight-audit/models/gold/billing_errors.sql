/*
description: The parcels that the courier overcharged or undercharged.
kind: full
grain: [awb]
*/
select awb, order_id, verdict, cause, expected, billed, difference
from gold.parcel_audit
where verdict in ('OVERCHARGED', 'UNDERCHARGED')
