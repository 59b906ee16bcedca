adds_up_to_the_ledger: |
    select sum(shipment_count) as shipments, sum(spend) as spend from this
    except
    select sum(shipment_count), sum(spend) from gold.rollup_service_daily where dimension = 'all'
