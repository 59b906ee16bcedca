/*
description: Punctuality, fuel and CO₂ by the destination's region. Unmatched destinations count under UNKNOWN.
kind: full
grain: [region]
columns:
  {{ measure_notes }}
  traffic_count: Deliveries whose destination has a traffic_index
  traffic_index_sum: The sum of traffic_index over those
  avg_traffic_index: traffic_index_sum / traffic_count
audits:
  {{ adds_up }}
*/
select
  member as region,
  {{ measures }},
  sum(traffic_count)::bigint as traffic_count,
  sum(traffic_index_sum)::double as traffic_index_sum,
  ratio(sum(traffic_index_sum), sum(traffic_count)) as avg_traffic_index
from gold.rollup_fleet_monthly
where dimension = 'region'
group by member
