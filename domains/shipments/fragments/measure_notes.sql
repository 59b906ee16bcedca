avg_cost: total_cost / shipment_count
  timed_count: Shipments that have delivery_days
  avg_delivery_days: total_delivery_days / timed_count
  on_time_pct: 100 × on_time_count / timed_count
