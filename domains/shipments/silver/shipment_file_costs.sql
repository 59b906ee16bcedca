/*
description: The median positive cost of each shipment file, against which its outliers are judged.
kind: incremental
grain: [_arrival]
by: _arrival
follows: [received.shipments]
*/
select _arrival, median(shipment_cost::double) filter (shipment_cost > 0) as median_cost
from received.shipments
group by _arrival
