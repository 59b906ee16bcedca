/*
description: The shipments that have not arrived, and are past their due date or reported late.
kind: full
grain: [shipment_id]
columns:
  days_overdue: The as-of day minus due_date. Zero or less only for a shipment that its sender reports late
*/
select open_shipments.* exclude (outcome), as_of - due_date as days_overdue
from gold.open_shipments, silver.shipment_basis
where outcome = 'OVERDUE'
