timed_late_count: LATE shipments that have days_late
  total_days_late: Their days_late, added up
  spend: In the reporting currency. Null if no shipment has one
  flagged_spend: The part of spend that is OUTLIER or NON_POSITIVE
  costed_count: Shipments that have a spend
  weighed_spend: The spend of the shipments that have a weight
  costed_weight_kg: The weight of the shipments that have a spend
  co2e_count: Shipments that have co2e_kg
