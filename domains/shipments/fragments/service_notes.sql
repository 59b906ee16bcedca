service_level_pct: 100 × on time / (on time + late + overdue + failed). It leaves out unknown_count
  avg_days_late: total_days_late / timed_late_count
  cost_per_kg: weighed_spend / costed_weight_kg
  {{ service_sum_notes }}
