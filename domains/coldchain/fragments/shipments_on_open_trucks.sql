select shipment_id from silver.truck_assignments
      where (select max(last_reading_at) from changed) >= coalesce({{ latest_reading }}, '-infinity')
        and shipment_id not in (
          select shipment_id from silver.coldchain_shipments
          where is_current and (shipment_end_time is not null or status in {{ ended_statuses }})
        )
