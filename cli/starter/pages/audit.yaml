title: Invoice audit
description: What the courier billed above its quotes.
tiles:
  - title: Totals
    query: select count(*) as parcels_overcharged, sum(excess) as total_excess from gold.overcharges
charts:
  - title: Excess by day
    kind: bar
    query: select invoice_date, sum(excess) as excess from gold.overcharges group by all order by all
tables:
  - title: Overcharged parcels
    query: from gold.overcharges order by excess desc
