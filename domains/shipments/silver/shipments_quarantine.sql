/*
description: The shipments that raised a quality flag. A corrected row leaves by itself.
kind: incremental
grain: [shipment_id]
by: shipment_date
follows: [silver.shipments]
cluster: [shipment_date]
*/
select * from silver.shipments where dq_score > 0
