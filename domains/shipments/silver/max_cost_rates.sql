/*
description: >-
  The rate of each day, at which a cost is compared with maxCost. It is empty while that is unset, so that a new rate
  does not restate silver.shipments.
kind: full
grain: [foreign_currency, rate_day]
*/
with periods as (
  select *, lead(rate_date, 1, rate_date + 1) over (partition by currency order by rate_date) - rate_date as days
  from silver.exchange_rates
  where {{ settings.shipments.maxCost }} is not null and {{ foreign_currency }} <> ''
)

select
  currency as foreign_currency,
  rate_date + unnest(range(days))::integer as rate_day,
  {{ decimal_rate }} as rate
from periods
