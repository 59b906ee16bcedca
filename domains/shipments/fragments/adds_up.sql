adds_up_to_the_fact: |
    select sum(shipment_count) as shipments, sum(total_cost) as cost from this
    except
    select sum(shipment_count), sum(total_cost) from gold.rollup_shipments_daily where dimension = 'all'
