sum(shipment_count)::bigint as shipment_count,
  sum(total_cost)::decimal(28, 2) as total_cost,
  ratio(sum(total_cost), sum(shipment_count)) as avg_cost,
  sum(timed_count)::bigint as timed_count,
  sum(total_delivery_days)::bigint as total_delivery_days,
  ratio(sum(total_delivery_days), sum(timed_count)) as avg_delivery_days,
  sum(on_time_count)::bigint as on_time_count,
  pct(sum(on_time_count), sum(timed_count)) as on_time_pct
