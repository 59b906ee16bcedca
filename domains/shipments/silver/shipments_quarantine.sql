/*
description: The shipments that raised a quality flag. A corrected row leaves by itself.
kind: incremental
grain: [shipment_id]
by: shipment_date
follows: [silver.shipments]
partition: [shipment_date]
cluster: [shipment_id]
*/
select * from silver.shipments where dq_score > 0
