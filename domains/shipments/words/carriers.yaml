columns:
  carrier_id:
    sure: carrier|courier|transporter id, scac
    weak: id
  carrier_name:
    sure: carrier|courier|transporter name
    weak: carrier|courier|transporter, name, company
  mode:
    sure: transport|shipping mode
  sla_days:
    sure: sla|promised|transit day, sla
  is_active:
    sure: active
