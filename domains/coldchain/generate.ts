import type { SampleOptions } from '../../shared/catalog/models/domain.js';
import { writeSampleFile } from '../../shared/catalog/samples.js';
import type { Session } from '../../shared/lake/sql/session.js';
import { LOGGER_ASSIGNMENTS_SQL, USUAL_AND_LIMIT_SQL, loggerReadingsSql } from './sample-loggers.js';
import { CITIES_SQL, idSql, referenceFiles } from './sample-references.js';
import { ASSIGNMENTS_SQL, UPDATES_SQL, USUAL_DAYS, shipmentsSql, tripTime } from './sample-shipments.js';

const FIRST_DAY = '2026-02-01';
/** 250 readings for each assignment. */
const ROWS_PER_BLOCK = 30_000;
const USUAL_SECONDS_APART = 22.5 * 60;

/**
 * The shipments that have left, each with its number of records: an equal share of `rows`, if that is given. A few
 * sensors die on the way, so they are heard for only a part of it.
 */
function tripsSql(rows: number | undefined): string {
  const usual = `floor(trip_seconds * heard / ${USUAL_SECONDS_APART})::bigint + (i % 10 = 3)::int`;
  const share = `(${rows} + row_number() over (order by n) - 1) // count(*) over ()`;
  return `
    select *, records - (i % 10 = 3 and records > 1)::int as readings
    from (select *, ${rows === undefined ? usual : share} as records
      from (select *, reached * if(i % 25 = 12, 0.5, 1) as heard from shipments where has_left))`;
}

/**
 * A tenth of the shipments run warm all the way, and some others thaw for a while, have a door opened, or meet a frost.
 * One cooler is failing when the period ends. One trip in ten sends a record too many, a repeat or one without a
 * temperature; a few sensors report nonsense, or a position far away.
 */
function readingsSql(date: string): string {
  return `
    with sent as (
      select *, unnest(range(records)) as record
      from trips where date '${date}' between departs::date and (${tripTime('reached')})::date
    ),
    measured as (
      select
        *,
        least(record, readings - 1) as step,
        (n << 24) + step as id,
        heard * (step + 0.36 + 0.28 * chance(id, 'clock')) / readings as progress,
        ${tripTime('progress')} as taken_at,
        ${USUAL_AND_LIMIT_SQL} as usual_and_limit,
        (reached - progress) * trip_seconds / 3600 as hours_to_go,
        case
          when i % 8 = 3 then usual_and_limit[2] + [1.2, 3.5, 7][1 + i // 8 % 3]
          when i % 12 = 6 and progress / reached between 0.4 and 0.5 then usual_and_limit[2] + 4
          when i % 12 = 1 and step = readings // 3 then usual_and_limit[2] + 2
          when i % 12 = 8 and step = readings // 3 and usual_and_limit[1] = 5 then -2
          when i = 65 and hours_to_go < 1.5 then usual_and_limit[2] - hours_to_go / 1.5 * (usual_and_limit[2] - usual_and_limit[1])
          else usual_and_limit[1]
        end + if(i = 65, 0.1, 1) * (0.8 * sin(progress * 20 + n) + chance(id, 'noise') - 0.5) as degrees,
        0.3 * pace * sin(progress * pi()) as bend
      from sent
    )
    select
      ${idSql('TRK', 'if(progress > 0.5, coalesce(relief_truck, truck), truck)')} as truck_id,
      strftime(taken_at, '%Y-%m-%dT%H:%M:%SZ') as "timestamp",
      case when record > step and i % 20 = 3 then null when i % 25 = 7 and step = 2 then 99.9 else round(degrees, 1) end as temperature,
      round(route[1] + (route[3] - route[1]) * progress * pace + bend + if(i % 25 = 9 and step = 2, 6, 0), 5) as latitude,
      round(route[2] + (route[4] - route[2]) * progress * pace + bend, 5) as longitude
    from measured
    where taken_at::date = date '${date}'
    order by taken_at, n, record`;
}

/** The tables of the cold-chain database, three loggers, and a sensor file for each day, whose records `rows` counts. */
export async function generate(session: Session, options: SampleOptions): Promise<void> {
  const { days = USUAL_DAYS, rows } = options;
  const blocks = Math.max(1, Math.round((rows ?? 0) / ROWS_PER_BLOCK));
  await session.defineTable('cities', CITIES_SQL);
  await session.defineTable('shipments', shipmentsSql(blocks, FIRST_DAY, days));
  await session.defineTable('trips', tripsSql(rows));
  const tables = {
    ...referenceFiles(blocks, FIRST_DAY),
    'coldchain_shipments.csv': UPDATES_SQL,
    'truck_assignments.csv': ASSIGNMENTS_SQL,
    'logger_assignments.csv': LOGGER_ASSIGNMENTS_SQL,
    'logger_readings.csv': loggerReadingsSql(FIRST_DAY),
  };
  for (const [name, sql] of Object.entries(tables)) await writeSampleFile(session, options, name, sql);

  // A gateway sends small batches as arrays, and a bulk export has a record on each line.
  const format = blocks > 1 ? 'jsonl' : 'json';
  for (let day = 0; day < days; day++) {
    const date = new Date(Date.parse(FIRST_DAY) + day * 86_400_000).toISOString().slice(0, 10);
    await session.defineTable('readings', readingsSql(date));
    if ((await session.count('readings')) === 0) continue;
    const name = `iot_telemetry_${date.replaceAll('-', '')}_235959_batch001.${format}`;
    await writeSampleFile(session, options, name, 'from readings', format);
  }
}
