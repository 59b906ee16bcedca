/*
description: The totals of the ledger, the share of them that the star covers, the as-of day and the currency. One row.
kind: full
grain: []
columns:
  as_of: The day as of which open shipments are judged
  currency: The reporting currency. Null if neither the setting nor a row names one
  {{ service_notes }}
  star_shipment_pct: 100 × star_count / shipment_count
  star_spend_pct: 100 × star_spend / spend. Above 100 where the credits left out exceed the charges left out
  quarantined_count: Shipments that the star leaves out for a quality flag
  no_rate_count: Shipments whose cost has no exchange rate. They have no spend, and are not in the star
  default_due_count: Shipments that are due after defaultSlaDays, for want of a promise
  star_note: The star's share, as a sentence for a page or report
summary: |
  {{ run_summary }}
*/
with totals as (
  select
    {{ service_measures }},
    sum(star_count)::bigint as star_count,
    sum(star_spend)::decimal(28, 2) as star_spend,
    pct(sum(star_count), sum(shipment_count)) as star_shipment_pct,
    pct(sum(star_spend), sum(spend)) as star_spend_pct,
    sum(quarantined_count)::bigint as quarantined_count,
    sum(quarantined_spend)::decimal(28, 2) as quarantined_spend,
    sum(no_rate_count)::bigint as no_rate_count,
    sum(default_due_count)::bigint as default_due_count
  from gold.rollup_service_daily
  where dimension = 'all'
)

select
  as_of,
  currency,
  totals.*,
  -- Rounding down keeps a share that is short of the whole from reading as 100%.
  format('Covers {:.1f}% of shipments', floor(1000 * star_count / shipment_count) / 10)
    || coalesce(format(' and {:.1f}% of spend', floor(ratio(1000 * star_spend, nullif(spend, 0))) / 10), '')
    || if(star_count < shipment_count, '. The rest have a quality flag or no exchange rate.', '.') as star_note
from totals, silver.shipment_basis
