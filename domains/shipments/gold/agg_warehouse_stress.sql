/*
description: Each warehouse's daily load against its capacity.
kind: full
grain: [warehouse_id, shipment_date]
columns:
  {{ measure_notes }}
  capacity_utilization_pct: 100 × the day's tonnes / capacity_tpd
  shipments_per_capacity: shipment_count / capacity_tpd, for feeds without weights
audits:
  {{ adds_up }}
*/
select
  warehouse_id,
  warehouse_name,
  shipment_date,
  capacity_tpd,
  {{ measures }},
  sum(total_weight_kg)::double / 1000 as total_tonnes,
  pct(sum(total_weight_kg)::double / 1000, capacity_tpd) as capacity_utilization_pct,
  ratio(sum(shipment_count), capacity_tpd) as shipments_per_capacity
from gold.rollup_shipments_daily
join gold.dim_warehouse using (warehouse_sk)
where dimension = 'warehouse'
group by warehouse_id, warehouse_name, shipment_date, capacity_tpd
