select coalesce({{ settings.asOf }}::date, max(purchase_date) filter (not is_future_purchase)) as as_of_date
  from gold.fact_orders
