/*
description: How many shipments each ship date has, and what they typically cost.
kind: incremental
grain: [shipment_date]
by: shipment_date
follows: [gold.shipment_ledger]
cluster: [shipment_date]
columns:
  charged_count: Shipments with a spend above zero, outliers included
  median_cost: The median of those spends
  cost_spread: The logarithm of their upper quartile over their lower one
*/
select shipment_date, shipment_count, charged_count, quartiles[2] as median_cost, ln(quartiles[3] / quartiles[1]) as cost_spread
from (
  select
    shipment_date,
    count(*) as shipment_count,
    count(charge) as charged_count,
    quantile_cont(charge, [0.25, 0.5, 0.75]) as quartiles
  from (select shipment_date, if(spend > 0, spend::double, null) as charge from gold.shipment_ledger)
  group by shipment_date
)
