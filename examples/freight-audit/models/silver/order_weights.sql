/*
description: The weight of each order, from its lines.
kind: full
grain: [order_id]
columns:
  weight_g: Null if any line lacks its quantity or its product's weight, since the sum would be too low
*/
select order_id, if(count(quantity * weight_g) = count(*), sum(quantity * weight_g), null) as weight_g
from silver.order_lines
left join silver.products using (sku)
group by all
