/*
description: The shipments that raised no quality flag.
kind: view
grain: [shipment_id]
*/
select * from silver.shipments where dq_severity = 'MINOR'
