/*
description: The latest row of each truck.
kind: latest
grain: [truck_id]
*/
select truck_id, truck_model, emission_standard, last_maintenance_date, load_capacity_tons, {{ provenance }}
from source.truck_details
