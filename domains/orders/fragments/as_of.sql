coalesce(
    {{ settings.asOf }}::date,
    (select max(actual_delivery_date) from silver.logistics_info where not is_future_delivery)
  )
