/*
description: Each cohort in every month from its first to the lake's newest, also those in which nobody came back.
kind: full
grain: [cohort_month, months_since_first]
columns:
  cohort_month: The first day of the month of the customers' first order
  months_since_first: 0 in that month
  cohort_size: Customers in the cohort
  active_customers: Of those, the ones who ordered in month_start
  retention_pct: 100 × active_customers / cohort_size
*/
with purchases as (
  {{ purchases }}
),

activity as (
  select cohort_month, month_start, count(distinct customer_unique_id) as customers
  from purchases
  group by all
),

grid as (
  select
    cohort_month,
    customers as cohort_size,
    unnest(generate_series(cohort_month, (select max(month_start) from activity), interval 1 month))::date as month_start
  from activity
  where month_start = cohort_month
)

select
  cohort_month,
  datediff('month', cohort_month, month_start)::integer as months_since_first,
  month_start,
  cohort_size,
  coalesce(customers, 0) as active_customers,
  pct(active_customers, cohort_size) as retention_pct
from grid
left join activity using (cohort_month, month_start)
