/*
description: The latest rate of each currency and day.
kind: latest
grain: [currency, rate_date]
*/
select
  upper(currency) as currency,
  rate_date,
  rate,
  if(rate > 0 and rate < 1e7, null, 'BUSINESS_RULE_VIOLATION') as _reject_reason,
  'A rate must be above 0 and below 10,000,000' as _reject_detail,
  {{ provenance }}
from source.exchange_rates
