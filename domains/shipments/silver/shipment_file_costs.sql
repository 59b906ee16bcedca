/*
description: The median positive cost of each shipment file and currency, against which its outliers are judged.
kind: incremental
grain: [_arrival, foreign_currency]
by: _arrival
follows: [received.shipments]
columns:
  foreign_currency: An empty text for the reporting currency
*/
select
  _arrival,
  {{ foreign_currency }} as foreign_currency,
  median(shipment_cost::double) filter (shipment_cost > 0 and _left_out is null) as median_cost
from received.shipments
group by all
