if(foreign_currency = '', shipment_cost, try_cast(round(shipment_cost * rate, 2) as decimal(18, 2)))
