/*
description: The OPEN and OVERDUE rows of the ledger, so that the lists of them need not read all of it.
kind: incremental
grain: [shipment_id]
by: shipment_date
follows: [gold.shipment_ledger]
cluster: [shipment_date]
*/
select
  shipment_id,
  shipment_date,
  carrier_id,
  carrier_name,
  customer_id,
  origin,
  destination,
  service_type,
  delivery_status,
  last_event_type,
  due_basis,
  due_date,
  outcome,
  spend
from gold.shipment_ledger
where outcome in ('OPEN', 'OVERDUE')
