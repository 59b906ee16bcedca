/*
description: Every day from the first ship date to the last.
kind: full
grain: [date_sk]
columns:
  date_sk: The date as YYYYMMDD
*/
with days as (
  select unnest(generate_series(min(shipment_date), max(shipment_date), interval 1 day))::date as full_date
  from gold.agg_dq_daily
)

select
  strftime(full_date, '%Y%m%d')::integer as date_sk,
  full_date,
  year(full_date)::integer as year,
  quarter(full_date)::integer as quarter,
  month(full_date)::integer as month,
  monthname(full_date) as month_name,
  day(full_date)::integer as day,
  dayname(full_date) as day_name,
  isodow(full_date) >= 6 as is_weekend
from days
