select
    customer_unique_id,
    month_start,
    order_purchase_timestamp as purchased_at,
    min(month_start) over (partition by customer_unique_id) as cohort_month,
    row_number() over (partition by customer_unique_id order by order_purchase_timestamp) as purchase_number
  from gold.fact_orders
  where is_sale and customer_unique_id is not null
