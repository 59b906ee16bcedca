predicted_days: The median days from shipping to delivery, of recent deliveries like it
  p90_days: The days within which nine in ten such shipments arrive
  late_risk: From 0 to 1, the share of those deliveries that took longer than this promise allows
  basis: Which deliveries those are, or why there is no forecast
