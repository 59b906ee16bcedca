import type { SampleOptions } from '../../shared/catalog/models/domain.js';
import { writeSampleFile } from '../../shared/catalog/samples.js';
import type { Session } from '../../shared/lake/sql/session.js';
import { referenceFiles } from './sample-references.js';
import { ARRIVALS_SQL, PLANS_SQL, READINGS_PER_TRIP, READINGS_SQL, tripsSql } from './sample-trips.js';

const FIRST_DAY = '2025-12-01';
const DEFAULT_DAYS = 45;
const DEFAULT_READINGS_PER_DAY = 200;
/** After this many trips comes one whose truck sends nothing. */
const TRIPS_BETWEEN_SILENCES = 50;
const HOT_TRUCK = 'T-09';

/**
 * `rows` counts the readings. Some come twice or without a time, some trips have none, some are still under way, and
 * some name a driver who is not on file. One truck runs hot in the last fifth of the days.
 */
export async function generate(session: Session, options: SampleOptions): Promise<void> {
  const { days = DEFAULT_DAYS, rows = days * DEFAULT_READINGS_PER_DAY } = options;
  for (const [name, sql] of Object.entries(referenceFiles)) await writeSampleFile(session, options, name, sql);

  const reporting = Math.ceil(rows / READINGS_PER_TRIP);
  const end = reporting + Math.floor(reporting / TRIPS_BETWEEN_SILENCES);
  const pickup = `timestamp '${FIRST_DAY}' + to_minutes(floor((n + chance(n, 'pickup')) * ${days * 1440} / ${end})::bigint)`;
  await session.defineTable('trips', tripsSql({ first: 0, end, pickup, series: 'D' }));
  await session.defineView(
    'steps',
    `select
       r // ${READINGS_PER_TRIP} + r // ${READINGS_PER_TRIP * TRIPS_BETWEEN_SILENCES} as n,
       1 + r % ${READINGS_PER_TRIP} - (r % ${READINGS_PER_TRIP} = 5 and chance(r, 'repeat') < 0.03)::int as k
     from range(${rows}) as numbers(r)`,
  );

  // Cut by the end of the last day, so the last trips have no arrival yet.
  const events = `
    select * exclude (happened_at)
    from (${PLANS_SQL} union all by name ${ARRIVALS_SQL})
    where happened_at < date '${FIRST_DAY}' + ${days}
    order by happened_at, delivery_id`;
  await writeSampleFile(session, options, 'fleet_events.jsonl', events, 'jsonl');
  const readings = `
    select * exclude (happened_at) replace (if(chance(happened_at, 'clock') < 0.001, null, "EventTimestamp") as "EventTimestamp",
      round(engine_temp + if(truck_id = '${HOT_TRUCK}' and happened_at > date '${FIRST_DAY}' + ${Math.floor(0.8 * days)}, 7, 0), 1) as engine_temp)
    from (${READINGS_SQL})
    order by happened_at, delivery_id`;
  await writeSampleFile(session, options, 'truck_telemetry.jsonl', readings, 'jsonl');
}
