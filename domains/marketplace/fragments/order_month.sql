month_start,
  coalesce(purchase_year, -1) as year,
  coalesce(purchase_month, -1) as month
