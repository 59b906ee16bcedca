/*
description: The latest row of each vehicle.
kind: latest
grain: [vehicle_id]
*/
select vehicle_id, license_plate, vehicle_type, capacity_kg, has_refrigeration, status_code(status) as status, {{ provenance }}
from source.coldchain_vehicles
