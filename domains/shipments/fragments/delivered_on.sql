case
      when delivery_status in ('FAILED', 'RETURNED', 'CANCELLED') then null
      -- Their own date is an estimate.
      when delivery_status in ('CREATED', 'IN_TRANSIT') then scanned_on
      when delivery_date is not null then if(delivery_date >= shipment_date, delivery_date, null)
      when scanned_on is not null then scanned_on
      when delivery_days between 0 and 36500 then shipment_date + delivery_days
    end
