import { DRIVERS, PLACES, PLACES_SQL, TRUCKS, driverId, truckId } from './sample-references.js';

/* The trips of the sample and of the live feed. Each attribute follows from the trip's number `n` and the seed. */

export const READINGS_PER_TRIP = 10;
const CO2_KG_PER_LITER = 2.68;

export const isoSql = (timestamp: string): string => `strftime(${timestamp}, '%Y-%m-%dT%H:%M:%S.%gZ')`;

export interface Trips {
  first: number;
  end: number;
  /** SQL for the pickup time in UTC. It may use `n`, and `minutes`, the length of the trip. */
  pickup: string;
  /** Keeps the ids of different feeds apart. */
  series: string;
}

export function tripsSql({ first, end, pickup, series }: Trips): string {
  return `
    with drawn as (
      select
        n,
        1 + floor(chance(n, 'driver') * ${DRIVERS})::int as driver,
        1 + floor(chance(n, 'truck') * ${TRUCKS})::int as truck,
        floor(chance(n, 'origin') * ${PLACES})::int as origin,
        (origin + 1 + floor(chance(n, 'destination') * ${PLACES - 1})::int) % ${PLACES} as destination,
        60 + floor(chance(n, 'distance') * 440)::int as km,
        round(3 + 12 * chance(n, 'weight'), 1) as tons,
        chance(n, 'fault') as fault
      from range(${first}, ${end}) as numbers(n)
    ),
    places as (${PLACES_SQL})
    select
      drawn.*,
      start.location_name as pickup_location,
      goal.location_name as delivery_location,
      goal.traffic_index / 10 + 0.5 * chance(n, 'traffic') as congestion,
      case when congestion > 1.05 then 'High' when congestion > 0.7 then 'Medium' else 'Low' end as traffic_condition,
      round(km * 60 / 50)::int as planned_minutes,
      round(km * 60 / (72 - 18 * congestion - driver % 4 - 6 * chance(n, 'pace')))::int as minutes,
      km * (0.2 + 0.035 * (truck % 3) + 0.007 * tons + 0.006 * (driver % 4) + 0.04 * congestion) as liters,
      ${pickup} as pickup,
      strftime(pickup, '%Y%m%d') || '-${series}-' || lpad(n::varchar, 9, '0') as delivery_id
    from drawn
    join places as start on start.place = origin + 1
    join places as goal on goal.place = destination + 1`;
}

/* The queries below read a relation `trips`. `happened_at` orders their events, and is no field of them. */

export const PLANS_SQL = `
  select
    pickup as happened_at,
    delivery_id,
    'FleetEvent' as event_type,
    'Scheduled' as delivery_status,
    ${truckId('truck')} as truck_id,
    ${driverId(`if(fault < 0.005, ${DRIVERS + 1}, driver)`)} as driver_id,
    'CUST-' || (1 + floor(chance(n, 'customer') * 50)::int) as customer_id,
    ${isoSql('pickup')} as pickup_time,
    ${isoSql('pickup + to_minutes(planned_minutes)')} as delivery_time,
    km as trip_distance_km,
    tons as cargo_weight_ton,
    pick(['Electronics', 'Textiles', 'Produce', 'Machine Parts'], n, 'cargo') as cargo_type,
    pickup_location,
    delivery_location,
    traffic_condition
  from trips`;

export const ARRIVALS_SQL = `
  select
    pickup + to_minutes(minutes) as happened_at,
    delivery_id,
    'FleetUpdateEvent' as event_type,
    if(minutes > planned_minutes, 'Delayed', 'Completed') as delivery_status,
    ${isoSql('happened_at')} as actual_delivery_time
  from trips`;

/** Reads `steps(n, k)` too: which readings of which trips, with `k` from 1. Fuel is for the time since the last. */
export const READINGS_SQL = `
  select
    pickup + to_seconds(minutes * 60 * (k - 0.5) / ${READINGS_PER_TRIP}) as happened_at,
    delivery_id,
    ${isoSql('happened_at')} as "EventTimestamp",
    ${truckId('truck')} as truck_id,
    round(km * 60 / minutes * (0.55 + 0.9 * chance([n, k], 'speed')), 1) as speed,
    round(liters / ${READINGS_PER_TRIP} * (0.7 + 0.6 * chance([n, k], 'fuel')), 2) as fuel_used,
    round(fuel_used * ${CO2_KG_PER_LITER}, 2) as co2_emitted,
    round(84 + 2 * (truck % 3) + 8 * chance([n, k], 'heat') + if(chance([n, k], 'overheat') < 0.01, 20, 0), 1) as engine_temp,
    case when engine_temp > 102 then 'HighEngineTemp' when speed > 85 then 'Speeding' end as alert_type
  from steps
  join trips using (n)`;
