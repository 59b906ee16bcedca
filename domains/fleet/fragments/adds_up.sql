adds_up_to_the_deliveries: |
    select sum(delivery_count) as deliveries from this
    except
    select sum(delivery_count) from gold.rollup_fleet_monthly where dimension = 'region'
