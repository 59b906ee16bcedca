month_start,
  purchase_year as year,
  purchase_month as month
