columns:
  carrier_id:
    sure: carrier|courier|transporter|scac
  sla_days:
    sure: sla|promised|contracted|contract|agreed|standard day, sla
    weak: transit day|time, lead time, tat, day
    also: transit
    never: actual hour
  service_type:
    sure: service
    also: level
  origin:
    sure: origin|from
    also: city port
    never: valid
  destination:
    sure: destination|dest|to
    also: city port
    never: valid
  valid_from:
    sure: valid|effective from, effective
  working_days:
    sure: working|business day
