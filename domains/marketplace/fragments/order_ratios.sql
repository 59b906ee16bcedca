pct(on_time_orders, timed_orders) as on_time_pct,
  pct(on_time_by_day_orders, timed_orders) as on_time_by_day_pct,
  pct(on_time_by_day_orders, dated_orders + overdue_orders) as service_level_pct,
  ratio(total_delivery_days, dated_orders) as avg_delivery_days,
  ratio(total_delay_days, timed_orders) as avg_delay_days,
  ratio(total_late_days, late_orders) as avg_late_days,
  pct(canceled_orders, total_orders) as cancellation_pct,
  ratio(total_review_score, reviewed_orders) as avg_review_score
