select distinct shipment_id, judged_as_of from gold.temperature_windows where subject_type = 'SHIPMENT'
