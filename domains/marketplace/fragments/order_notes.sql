total_orders: Orders in every status
  delivered_orders: Orders whose status is delivered
  canceled_orders: Orders whose status is canceled
  dated_orders: Delivered orders with a delivery date
  timed_orders: Of those, the ones with an estimate too
  on_time_orders: Delivered no later than the estimated instant
  on_time_by_day_orders: Delivered no later than the estimated day
  late_orders: timed_orders − on_time_orders
  overdue_orders: Orders that are not delivered, canceled or unavailable, and were estimated for a day before as_of_date
  as_of_date: The setting asOf, else the latest purchase day that is not after the day on which its file arrived
  reviewed_orders: Orders with a review
  total_delivery_days: Sum of delivery_days
  total_delay_days: Sum of delay_days
  total_late_days: Sum of delay_days of late orders
  total_review_score: Sum of each order's mean review score
  revenue: Item prices of orders that are not canceled or unavailable
  on_time_pct: 100 × on_time_orders / timed_orders
  on_time_by_day_pct: 100 × on_time_by_day_orders / timed_orders
  service_level_pct: 100 × on_time_by_day_orders / (dated_orders + overdue_orders)
  avg_delivery_days: total_delivery_days / dated_orders
  avg_delay_days: total_delay_days / timed_orders; negative when early
  avg_late_days: total_late_days / late_orders
  cancellation_pct: 100 × canceled_orders / total_orders
  avg_review_score: total_review_score / reviewed_orders
