title: Freight audit
description: The courier's invoice against our own weights, zones and rate card.
tiles:
  - title: Totals
    query: >
      select sum(billed) as billed, sum(difference) filter (verdict = 'OVERCHARGED') as overcharged,
        -sum(difference) filter (verdict = 'UNDERCHARGED') as undercharged,
        count(*) filter (verdict = 'UNPRICED') as parcels_not_priced
      from gold.parcel_audit
charts:
  - title: Overcharges by cause
    kind: ranking
    query: >
      select cause, sum(difference) as overcharged from gold.billing_errors
      where verdict = 'OVERCHARGED' group by all order by 2 desc
  - title: Billed and expected by day
    subtitle: Of the parcels that could be priced
    kind: line
    query: >
      select shipped_on, sum(billed) as billed, sum(expected) as expected from gold.parcel_audit
      where expected is not null group by all order by 1
tables:
  - title: By zone and verdict
    query: select zone, verdict, {{ verdict_totals }} from gold.parcel_audit group by all order by all
  - title: Wrongly billed parcels
    query: from gold.billing_errors order by difference desc, awb
  - title: Parcels that could not be priced
    query: select awb, order_id, cause, billed from gold.parcel_audit where verdict = 'UNPRICED' order by awb
