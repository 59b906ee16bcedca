import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { shipments } from '../../../domains/shipments/index.js';
import { writeSample } from '../../../shared/catalog/samples.js';
import { scratchFolder, testLake } from '../../support/lake.js';
import { withGold } from '../../support/part-of-domain.js';
import { feedTables, steadyFeed } from './steady-feed.js';
import { evaluate } from './support.js';

const shipmentsLake = (config = {}) => testLake(config, { domains: [shipments] });
const day = (n: number | string) => `(date '2025-01-01' + (${n})::int)`;
const asSilver = (rows: string) => ({ 'silver.shipments': `select *, now() as _ingested_at from (${rows})` });

it('changes no earlier forecast when the data is cut off', async () => {
  const { engine } = await shipmentsLake();
  // Deliveries slow down as time goes on, so any look ahead would show.
  const upTo = (cut: number) => ({
    ...asSilver(`
      select
        * exclude (ends_on, ending),
        if(ends_on <= ${day(cut)}, ending, 'IN_TRANSIT') as delivery_status,
        if(delivery_status = 'DELIVERED' and shipment_id[-1] <> '0', ends_on, null) as delivery_date
      from (${history}) where shipment_date <= ${day(cut)}`),
    'silver.delivery_events': `
      select shipment_id, 'DELIVERED' as event_type, ends_on as event_date, now() as _ingested_at
      from (${history}) where ending = 'DELIVERED' and ends_on <= ${day(cut)}`,
  });
  const history = `
    select
      'S' || n as shipment_id,
      ${day('n // 8')} as shipment_date,
      pick(['A', 'A', 'B', 'C', null], n, 'carrier') as carrier_id,
      pick(['X', 'X', 'Y', null], n, 'lane') as destination,
      pick(['FAST', null], n, 'service') as service_type,
      if(chance(n, 'end') < 0.1, 'FAILED', 'DELIVERED') as ending,
      shipment_date + floor(chance(n, 'days') * (4 + n / 80))::int as ends_on,
      if(carrier_id = 'B', ends_on + n::int % 3 - 1, null) as promised_date
    from range(1000) as numbers(n)`;
  const forecasts = (cut: number) =>
    `from gold.shipment_forecast where shipment_date <= ${day(cut)} order by shipment_id`;

  const property = fc.asyncProperty(fc.integer({ min: 12, max: 124 }), fc.nat(1000), async (cut, seed) => {
    const whole = await evaluate(engine, upTo(999), forecasts(cut), seed);
    expect(whole.filter((row) => row[2] !== null)).not.toEqual([]);
    expect(await evaluate(engine, upTo(cut), forecasts(cut), seed)).toEqual(whole);
  });
  await fc.assert(property, { seed: Number(process.env.SEED ?? 2026), numRuns: Number(process.env.RUNS ?? 4) });
});

it('forecasts from the most alike recent deliveries, and weighs the days already gone', async () => {
  const { engine } = await shipmentsLake({ asOf: '2025-04-11' });
  // Each day for 100 days, ELK sends five parcels NORTH, which take 1 to 5 days but took ten more until day 50, and one
  // SOUTH, which takes a day. Day 100 is the as-of day.
  const given = asSilver(`
    select
      'H' || n as shipment_id, ${day('n // 6')} as shipment_date, 'ELK' as carrier_id,
      if(n % 6 = 0, 'SOUTH', 'NORTH') as destination, 'DELIVERED' as delivery_status,
      shipment_date + if(n % 6 = 0, 1, n % 6 + if(n // 6 < 50, 10, 0))::int as delivery_date, null::date as promised_date
    from range(600) as numbers(n)
    union all
    select id, ${day('shipped')}, carrier, place, 'IN_TRANSIT', null, ${day('shipped + allowed')}
    from (values
      ('FRESH', 100, 'ELK', 'NORTH', 3), ('AGEING', 97, 'ELK', 'NORTH', 3), ('TIGHT', 100, 'ELK', 'NORTH', 1),
      ('STUCK', 96, 'ELK', 'SOUTH', 9), ('NEW LANE', 100, 'ELK', 'WEST', 5), ('NEW CARRIER', 100, 'EMU', 'SOUTH', 3),
      ('OVERDUE', 90, 'ELK', 'NORTH', 3), ('AFTER A GAP', 300, 'ELK', 'NORTH', 3)
    ) as open(id, shipped, carrier, place, allowed)`);

  expect(
    await evaluate(
      engine,
      given,
      `select shipment_id, predicted_days, p90_days, late_risk, basis from gold.shipment_forecast
       where shipment_id in ('FRESH', 'NEW LANE', 'NEW CARRIER', 'H30', 'AFTER A GAP') order by 1`,
    ),
  ).toEqual([
    ['AFTER A GAP', null, null, null, expect.stringMatching(/^Too little history/)],
    ['FRESH', 3, 5, 0.4, 'Deliveries of this carrier and lane in the 28 days before'],
    ['H30', null, null, null, expect.stringMatching(/^Too little history/)],
    ['NEW CARRIER', 1, 1, 0, 'Deliveries of this lane in the 28 days before'],
    ['NEW LANE', 2, 5, 0, 'Deliveries of this carrier in the 28 days before'],
  ]);
  expect(
    await evaluate(
      engine,
      given,
      'select shipment_id, round(late_risk, 2), expected_date, basis from gold.shipments_at_risk order by 1',
    ),
  ).toEqual([
    ['AGEING', 0.67, '2025-04-12', expect.stringContaining('56 of 84')],
    ['STUCK', 1, null, expect.stringContaining('had arrived by day 3')],
    ['TIGHT', 0.8, '2025-04-14', expect.stringContaining('112 of 140')],
  ]);
  // In April, NORTH is forecast at 3 days and SOUTH at 1, while all are due after 3. The last slow parcels still
  // raise the risk of its first three days.
  expect(
    await evaluate(
      engine,
      given,
      `select scored_count, mae_days, round(baseline_mae_days, 2), p90_coverage_pct, round(mean_risk_pct, 1), round(late_pct, 1)
       from gold.shipment_forecast_accuracy where month_start = '2025-04-01'`,
    ),
  ).toEqual([[60, 1, 1.33, 100, 33.7, 33.3]]);
});

it('counts from the due date where each order has its own lead time', async () => {
  const { engine } = await shipmentsLake({ asOf: '2025-04-11' });
  // Lead times run from 5 to 34 days. Of four orders, one comes a day early, two on the day and one two days late.
  const given = asSilver(`
    select
      'H' || n as shipment_id, ${day('60 + n // 4')} as delivery_date, delivery_date - [-1, 0, 0, 2][n % 4 + 1] as promised_date,
      promised_date - (5 + n * 7 % 30)::int as shipment_date, 'DELIVERED' as delivery_status
    from range(160) as numbers(n)
    union all
    values ('LONG', null, ${day(150)}, ${day(100)}, 'CREATED'), ('SHORT', null, ${day(102)}, ${day(100)}, 'CREATED')`);
  expect(
    await evaluate(
      engine,
      given,
      `select predicted_days, p90_days, late_risk from gold.shipment_forecast where shipment_id[1] <> 'H' order by shipment_id`,
    ),
  ).toEqual([
    [50, 52, 0.25],
    [2, 4, 0.25],
  ]);
  expect(await evaluate(engine, given, 'from gold.shipments_at_risk')).toEqual([]);
});

it('finds half a file, a missing day and costs in cents, and passes over holidays', async () => {
  const { engine } = await shipmentsLake();
  const feed = steadyFeed({ perDay: 200, swing: 0.05, days: 400 });
  const listed = `select shipment_date - date '2016-01-04', measure from gold.feed_anomalies order by 1`;
  expect(await evaluate(engine, feedTables(feed), listed)).toEqual([]);

  const faulty = `
    select * replace (if(day = 120, 100, 1) * spend as spend) from (${feed})
    where day not in (100, 140) and not (day = 57 and n % 2 = 0)
    union all select -900, 0, date '2016-01-04' - 900, 80`;
  const holidays = { 'silver.holidays': `select date '2016-01-04' + 140 as holiday_date` };
  expect(await evaluate(engine, { ...feedTables(faulty), ...holidays }, listed)).toEqual([
    [57, 'shipment_count'],
    [100, 'shipment_count'],
    [120, 'median_cost'],
  ]);
});

it('keeps forecasts equal to a rebuild when days come late, and gives alerts for what it finds', async () => {
  const forecasting = withGold(
    shipments,
    'shipment_forecast',
    'shipment_forecast_accuracy',
    'shipments_at_risk',
    'feed_anomalies',
  );
  const lake = await testLake({}, { domains: [forecasting] });
  const out = scratchFolder();
  await writeSample(lake.engine.lake.database, shipments, { out, seed: 3, days: 38, rows: 38 * 60 });
  // Few files, since each costs time: the middle fortnight comes last.
  const joined = (pattern: RegExp) => {
    const texts = readdirSync(out)
      .filter((name) => pattern.test(name))
      .map((name) => readFileSync(join(out, name), 'utf8'));
    return texts.map((text, i) => (i === 0 ? text : text.slice(text.indexOf('\n') + 1))).join('');
  };
  await lake.run({
    'ends.csv': joined(/^shipment_daily_(2025-12-[03]|2025-12-2|2026)/),
    'carriers.csv': joined(/^carriers/),
  });
  await lake.run({
    'middle.csv': joined(/^shipment_daily_2025-12-1/),
    'scans.csv': joined(/^delivery_events_2025-12-2/),
  });
  const forecasts = 'from gold.shipment_forecast order by shipment_id';
  const incremental = await lake.values(forecasts);
  await lake.rebuild('gold.rollup_transit_daily');
  expect(await lake.values(forecasts)).toEqual(incremental);

  const titlesOf = async (table: string) =>
    (await lake.rows(lake.engine.catalog.table(table).model!.header.alerts!)).map(({ title }) => title);
  expect(await titlesOf('gold.feed_anomalies')).toEqual(['The median cost of 2026-01-06 is unusual']);
  expect(await titlesOf('gold.shipments_at_risk')).toContainEqual(
    expect.stringMatching(/due on 2026-01-\d\d may be late/),
  );
});

it('holds back no other table if it fails', async () => {
  const { engine } = await shipmentsLake();
  const forecasting = ['gold.rollup_transit_daily', 'gold.rollup_feed_daily'];
  expect(engine.catalog.downstreamOf(forecasting).filter((name) => !/forecast|at_risk|anomalies/.test(name))).toEqual(
    [],
  );
});
