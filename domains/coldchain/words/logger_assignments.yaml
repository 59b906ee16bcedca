columns:
  logger_id:
    sure: logger|datalogger|monitor|recorder
    weak: serial, device|sensor
    also: serial
  shipment_id:
    sure: shipment|consignment|awb|waybill|tracking
    weak: lot|batch|load|order|delivery
  start_time:
    sure: start|started|from
    weak: ship|shipped|dispatched|departure
  end_time:
    sure: end|stop|stopped|until|to
    weak: delivered|arrival|received
  min_temperature:
    sure: low|lower limit, min|minimum temp|temperature
  max_temperature:
    sure: high|upper limit, max|maximum temp|temperature
