/*
description: The latest row of each driver.
kind: latest
grain: [driver_id]
*/
select driver_id, name, phone_number, license_number, status_code(status) as status, rating, {{ provenance }}
from source.coldchain_drivers
