/*
description: The day as of which shipments are judged, and the currency in which they are reported. One row.
kind: full
grain: []
columns:
  as_of: The setting asOf, else the latest ship date or delivered_on that is not after its file's arrival
  currency: The setting currency, else the one that the rows name. Null if there is neither
audits:
  one_currency: |
    select
      'The shipments are in ' || string_agg(distinct currency, ', ' order by currency)
        || '. Choose one to report in with the setting currency, and load exchange_rates for the others.' as problem
    from silver.shipment_days
    having {{ settings.currency }} is null and count(distinct currency) > 1
*/
select
  coalesce({{ settings.asOf }}::date, max(latest_day)) as as_of,
  coalesce({{ settings.currency }}::varchar, min(currency)) as currency
from silver.shipment_days
