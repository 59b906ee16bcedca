columns:
  event_id:
    sure: event|scan|checkpoint id
    never: type status
    otherwise:
      - sql: "{shipment_id} || '/' || {event_ts} || '/' || {event_type}"
        why: Together they tell one scan from another.
        sure: true
  shipment_id:
    sure: shipment|parcel|package|load id, tracking, awb|waybill|consignment|docket|bol, pro id, sendung|guia|rastreio|colis|运单
    weak: order|container id, reference|ref, shipment|parcel, id
    never: event scan status url line row
  event_type:
    sure: event|scan|checkpoint|activity type|status, status, event|scan|activity|milestone|checkpoint, ereignis|evento|estado|statut
    weak: description, type, id, state
    also: tracking event scan id
    never: date time location city exception
    closed: true
    variesWithin: shipment_id
    values:
      RETURNED: returned|return|rto|rt, rto delivered
      FAILED: failed|undelivered|refused|lost, not delivered
      IN_TRANSIT: in transit, transit|it|pu|od|ar|dp|departed|arrived, picked up, out for delivery, unterwegs, en transito
      DELIVERED: delivered|dl|dlv|pod|zugestellt|entregado|entregue|livre|consegnato|已签收
      DELAYED: delayed|exception|de
      CREATED: created|booked|manifested|oc, label created, info|information received|sent
  event_ts:
    sure: event|scan|status|checkpoint|activity date|time, occurred, date, time
    weak: at, created|updated
    also: event scan checkpoint activity tracking
    never: estimated expected promised ship
  location_scan:
    sure: scan|event|current location|city, location|facility|hub, ort|ubicacion|lieu
    weak: city
    never: origin destination
