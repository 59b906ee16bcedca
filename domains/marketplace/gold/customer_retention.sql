/*
description: >-
  Customers by month, and what became of the cohort that first ordered in it. A customer is a customer_unique_id, and
  canceled and unavailable orders do not count.
kind: full
grain: [month_start]
columns:
  active_customers: Ordered in the month
  new_customers: Of those, the ones whose first order it was. They are the month's cohort
  returning_customers: active_customers − new_customers
  returning_pct: 100 × returning_customers / active_customers
  repeat_customers: Active customers with two orders or more by the end of the month
  cohort_repeat_customers: Of the cohort, those who have ever ordered again
  second_purchase_customers: Of the cohort, those who ordered again within secondPurchaseDays (30) of the first time
  second_purchase_pct: 100 × second_purchase_customers / new_customers
  inactive_customers: Of the cohort, those whose last order is over inactiveDays (90) older than the lake's newest
  inactive_pct: 100 × inactive_customers / new_customers
*/
with purchases as (
  {{ purchases }}
),

months as (
  select
    month_start,
    count(distinct customer_unique_id) as active_customers,
    count(*) filter (purchase_number = 1) as new_customers,
    count(distinct customer_unique_id) filter (purchase_number > 1) as repeat_customers
  from purchases
  group by month_start
),

customers as (
  select
    cohort_month,
    (epoch(min(purchased_at) filter (purchase_number = 2)) - epoch(min(purchased_at))) / 86400 as days_to_second,
    (epoch((select max(order_purchase_timestamp) from gold.fact_orders where is_sale)) - epoch(max(purchased_at))) / 86400 as days_idle
  from purchases
  group by customer_unique_id, cohort_month
),

cohorts as (
  select
    cohort_month as month_start,
    count(days_to_second) as repeated,
    count(*) filter (days_to_second <= {{ settings.marketplace.secondPurchaseDays }}) as repeated_soon,
    count(*) filter (days_idle > {{ settings.marketplace.inactiveDays }}) as idle
  from customers
  group by cohort_month
)

select
  month_start,
  year(month_start)::integer as year,
  month(month_start)::integer as month,
  active_customers,
  new_customers,
  active_customers - new_customers as returning_customers,
  pct(returning_customers, active_customers) as returning_pct,
  repeat_customers,
  coalesce(repeated, 0) as cohort_repeat_customers,
  coalesce(repeated_soon, 0) as second_purchase_customers,
  pct(second_purchase_customers, new_customers) as second_purchase_pct,
  coalesce(idle, 0) as inactive_customers,
  pct(inactive_customers, new_customers) as inactive_pct
from months
left join cohorts using (month_start)
