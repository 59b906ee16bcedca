import { expect, test } from 'vitest';
import { fleet } from '../../../domains/fleet/index.js';
import { seedSession } from '../../../shared/catalog/samples.js';
import { mailServer } from '../../run/notify/support.js';
import { testLake } from '../../support/lake.js';
import { sampleFiles } from '../marketplace/sample-files.js';
import { fleetLake } from './support.js';

interface Fleet {
  trucks?: number;
  trips?: string;
  /** Added to the temperature, and multiplied into the fuel. `ago` is 0 for a truck's last trip. */
  heat?: string;
  thirst?: string;
  isPartial?: string;
  isCancelled?: string;
}

/** Runs the model over trucks whose trips scatter by 2 °C and 8% around their own levels, one in fifty of them wild. */
async function judge(figures: string, options: Fleet) {
  const {
    trucks = 1000,
    trips = '10 + n % 91',
    heat = '0',
    thirst = '1',
    isPartial = 'false',
    isCancelled = 'false',
  } = options;
  const { lake, catalog } = (await fleetLake()).engine;
  const normal = (what: string) =>
    `sqrt(-2 * ln(1 - chance((n, ago), '${what}'))) * cos(2 * pi() * chance((n, ago), '${what}2'))`;
  return lake.database.withSession(async (session) => {
    await seedSession(session, 11);
    await session.defineTable(
      'gold.fleet_truck_performance',
      `select n::varchar as truck_id from range(${trucks}) t(n)`,
    );
    await session.defineTable(
      'gold.enriched_delivery_performance',
      `select n::varchar as truck_id, n || '-' || ago as delivery_id, date '2026-03-01' - ago::int as delivery_date,
         delivery_date::timestamptz as pickup_ts, 9 as reading_count, 200 as trip_distance_km,
         ${isPartial} as has_partial_telemetry, ${isCancelled} as is_cancelled, chance((n, ago), 'wild') < 0.02 as is_wild,
         82 + n % 13 + 2 * ${normal('heat')} + if(is_wild, 20, 0) + ${heat} as avg_engine_temp_celsius,
         (60 + n % 11) * (1 + 0.08 * ${normal('fuel')}) * if(is_wild, 1.6, 1) * ${thirst} as total_fuel_used_liters
       from range(${trucks}) t(n), range(100) u(ago) where ago < ${trips}`,
    );
    const [row] = await session.rows(`select ${figures} from (${catalog.table('gold.fleet_truck_health').model.sql})`);
    return Object.values(row);
  });
}

const WARNED_PCT = '100 * avg(is_drifting::int)';

// docs/forecasts.md quotes these rates.
test.each([
  ['steady trucks', { trucks: 10_000 }, 0.24],
  ['6 °C more on the last five trips', { heat: 'if(ago < 5, 6, 0)' }, 87.6],
  ['10 °C more on the last five', { heat: 'if(ago < 5, 10, 0)' }, 99.3],
  ['30% more fuel on the last five', { thirst: 'if(ago < 5, 1.3, 1)' }, 94.8],
  ['0.5 °C more on each of the last twenty', { trips: '40', heat: 'greatest(20 - ago, 0) / 2' }, 99.9],
])('the share warned of, with %s', async (_name, options, expected) => {
  expect((await judge(WARNED_PCT, options))[0]).toBeCloseTo(expected, 2);
});

test('a fall, a cancelled trip or partial fuel is no drift, and a new truck is not judged', async () => {
  const few = { trucks: 20, trips: '30' };
  const [heat, thirst] = ['if(ago < 5, 15, 0)', 'if(ago < 5, 2, 1)'];
  expect(await judge(WARNED_PCT, { ...few, heat: `-${heat}`, thirst: `1 / ${thirst}` })).toEqual([0]);
  expect(await judge(WARNED_PCT, { ...few, heat, thirst, isCancelled: 'ago < 5' })).toEqual([0]);
  expect(await judge(WARNED_PCT, { ...few, thirst, isPartial: 'ago < 5' })).toEqual([0]);
  expect(
    await judge('count(*), count(is_drifting), min(reason), max(reason)', { trucks: 2, trips: '9 * n', heat }),
  ).toEqual([
    2,
    0,
    'Too few trips to judge: 0 of the 10 needed have readings.',
    'Too few trips to judge: 9 of the 10 needed have readings.',
  ]);
});

test("the sample's hot truck is named, once", async () => {
  const smtp = await mailServer();
  const lake = await testLake(
    { alerts: { mailTo: ['ops@example.com'] } },
    { domains: [fleet], env: { FREIGHTLAKE_SMTP: smtp.url } },
  );
  await lake.run(await sampleFiles(lake, fleet, { seed: 42 }));
  await lake.run();
  expect(await lake.values('select truck_id, reason from gold.fleet_truck_health where is_drifting')).toEqual([
    [
      'T-09',
      expect.stringMatching(/^The engine ran at 9\d\.\d °C on its last five trips, against 8\d\.\d °C before\.$/),
    ],
  ]);
  expect(smtp.mails.flatMap(({ html }) => html.match(/Truck \S+ is drifting/g) ?? [])).toEqual([
    'Truck T-09 is drifting',
  ]);
});
