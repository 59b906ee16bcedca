/*
description: The latest row of each driver.
kind: latest
grain: [driver_id]
*/
select driver_id, driver_name, experience_level, hire_date, {{ provenance }}
from source.driver_details
