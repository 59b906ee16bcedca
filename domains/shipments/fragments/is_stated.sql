(not by_lane or origin <> 'UNKNOWN' or destination <> 'UNKNOWN') and (not by_service or service_type <> 'UNKNOWN')
