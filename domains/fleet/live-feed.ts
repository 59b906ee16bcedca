import { seedSession } from '../../shared/catalog/samples.js';
import type { FeedEvent } from '../../shared/ingest/events/feed.js';
import type { Session } from '../../shared/lake/sql/session.js';
import { literal } from '../../shared/lake/sql/text.js';
import { ARRIVALS_SQL, PLANS_SQL, READINGS_PER_TRIP, READINGS_SQL, tripsSql } from './sample-trips.js';

const EVENTS_PER_TRIP = READINGS_PER_TRIP + 2;
const MAX_TRIPS_AT_ONCE = 2000;

const eventsOf = (source: string, sql: string): string => `
  select happened_at, '${source}' as source, delivery_id as key,
    json_merge_patch(to_json(event), '{"happened_at": null}') as body
  from (${sql}) as event`;

const EVENTS_SQL = `
  select source, key, body::varchar as body
  from (
    ${eventsOf('fleet_events', PLANS_SQL)}
    union all ${eventsOf('truck_telemetry', READINGS_SQL)}
    union all ${eventsOf('fleet_events', ARRIVALS_SQL)}
  )
  order by happened_at, key`;

/**
 * Endless events of trips that have just ended, about a second's worth at a time, so that whole deliveries reach gold
 * at once. Drivers, trucks and places are those of the sample.
 */
export async function* liveFeed(session: Session, seed: number, rate: number): AsyncGenerator<FeedEvent> {
  await seedSession(session, seed);
  const series = `L${Date.now().toString(36)}`;
  const trips = Math.min(Math.ceil(rate / EVENTS_PER_TRIP), MAX_TRIPS_AT_ONCE);
  for (let first = 0; ; first += trips) {
    const pickup = `${literal(new Date().toISOString())}::timestamp - to_minutes(minutes)`;
    await session.defineTable('trips', tripsSql({ first, end: first + trips, pickup, series }));
    await session.defineView('steps', `select n, k from trips, range(1, ${READINGS_PER_TRIP + 1}) as numbers(k)`);
    yield* await session.rows<FeedEvent>(EVENTS_SQL);
  }
}
