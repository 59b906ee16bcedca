adds_up_to_the_deliveries: |
    select coalesce(sum(delivery_count), 0) as deliveries from this
    except
    select coalesce(sum(delivery_count), 0) from gold.rollup_fleet_monthly where dimension = 'region'
