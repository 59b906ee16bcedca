order_id, shipment_type, created_at, origin_warehouse_id, dest_warehouse_id, destination_city, assigned_driver_id,
assigned_truck_id, shipment_start_time, shipment_end_time, expected_delivery_date, actual_delivery_date
