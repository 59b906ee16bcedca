hash(
      likeness,
      if(by_carrier, carrier_id, ''),
      if(by_lane, origin, ''),
      if(by_lane, destination, ''),
      if(by_service, service_type, '')
    )
