/** What the full sample's extracts have beyond the basic ones. */
export const SERVICE_COLUMNS = [
  'origin',
  'destination',
  'distance_km',
  'customer_id',
  'service_type',
  'promised_date',
  'currency',
];

/**
 * Gives sample shipments a lane, a customer and at times a promise. Deliveries to Guwahati are slow, one carrier loses
 * parcels, and a shipment that would arrive after `lastDay` is still under way.
 */
export function withServiceSql(shipments: string, lastDay: string): string {
  return `
    with cities(place, city, north_km, east_km) as (
      values (0, 'Delhi', 3180, 0), (1, 'Chennai', 1450, 320), (2, 'Kolkata', 2510, 1150), (3, 'Mumbai', 2120, -450),
        (4, 'Bhopal', 2580, 20), (5, 'Guwahati', 2900, 1500)
    ),
    routed as (
      select
        shipment.*,
        start.city as origin,
        finish.city as destination,
        greatest(25, round(1.25 * sqrt(pow(start.north_km - finish.north_km, 2) + pow(start.east_km - finish.east_km, 2))))::int as distance_km,
        days + if(finish.city = 'Guwahati' and start.city <> 'Guwahati', 2, 0) as lane_days,
        outcome between 0.08 and 0.10 and (carrier = 7 or chance(n, 'lost') < 0.1) as is_lost
      from (${shipments}) as shipment
      join cities as start on start.place = warehouse % 6
      join cities as finish on finish.place = floor(pow(chance(n, 'destination'), 1.8) * 6)::int
    )
    select
      * replace (
        lane_days as days,
        outcome >= 0.05 and (outcome < 0.08 or is_lost or shipment_date + lane_days > ${lastDay}) as is_open
      ),
      'CUST' || lpad((1 + floor(pow(chance(n, 'customer'), 2) * 40))::int::varchar, 2, '0') as customer_id,
      if(priority = 'Standard', 'Economy', 'Express') as service_type,
      if(customer_id <= 'CUST02', shipment_date + sla_days + 1, null) as promised_date,
      'INR' as currency
    from routed
    order by n`;
}
