carrier_id,
  coalesce(origin, 'UNKNOWN') as origin,
  coalesce(destination, 'UNKNOWN') as destination,
  coalesce(service_type, 'UNKNOWN') as service_type
