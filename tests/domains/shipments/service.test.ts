import { expect, it } from 'vitest';
import { shipments } from '../../../domains/shipments/index.js';
import { testLake } from '../../support/lake.js';
import { withGold } from '../../support/part-of-domain.js';
import { csv } from './support.js';

const shipmentsLake = (config = {}) => testLake(config, { domains: [shipments] });
const lakeWith = (gold: string[], config = {}) => testLake(config, { domains: [withGold(shipments, ...gold)] });

it('gives every shipment a due date and an outcome, and says what the star leaves out', async () => {
  const lake = await shipmentsLake({ shipments: { weekend: ['FRI', 'SAT'] } });
  const record = await lake.run({
    'carriers.csv': csv('carrier_id,carrier_name,mode,sla_days', 'ox,Oxcart,rail,6', 'GULL,Gull Air,Air,'),
    'contracts.csv': csv(
      'carrier_id,sla_days,service_type,origin,destination,valid_from,working_days',
      'OX,3,,,,2025-03-05,yes',
      'OX,9,,,,2025-03-20,',
      'OX,2,rush,,,,',
      'OX,1,,,Oslo,,',
      'OX,7,,Bergen,Oslo,,',
      'OX,0,same day,,,,yes',
      'OX,8,,,,next spring,',
    ),
    'holidays.csv': csv('holiday_date', '2025-03-10', '2025-03-08'),
    'factors.csv': csv('transport_mode,kg_co2e_per_tonne_km', 'air,1'),
    // 6 March 2025 is a Thursday.
    'due.csv': csv(
      'shipment_id,shipment_date,carrier_id,service_type,origin,destination,promised_date,package_weight_kg,distance_km,transport_mode',
      'D1,2025-03-04,OX,,,,,1000,100,',
      'D2,2025-03-06,OX,,,,,1000,100,van',
      'D3,2025-03-20,OX,,,,,1000,,',
      'D4,2025-03-20,OX,Rush,,,,,,',
      'D5,2025-03-20,OX,Rush,,oslo,,,,',
      'D6,2025-03-20,OX,Rush,Bergen,Oslo,,,,',
      'D7,2025-03-07,OX,Same Day,,,,,,',
      'D8,2025-03-20,OX,Rush,,,2025-04-01,,,',
      'D9,2025-03-20,GULL,,,,,500,10,',
    ),
    'ends.csv': csv(
      'shipment_id,shipment_date,shipment_cost,delivery_status,delivery_date,delivery_days,days_late,is_late,carrier_id,customer_id,package_weight_kg',
      'E01,2025-02-03,20,Canceled,2025-02-04,,,,,,',
      'E02,2025-02-03,20,Returned,2025-02-04,,,,YAK,acme,4',
      'E03,2025-02-03,20,Delivered,2025-02-06,,,,YAK,Acme,6',
      'E04,2025-02-03,900,Delivered,,7,,,YAK,,',
      'E05,2025-02-03,-5,In Transit,2025-02-04,,,,YAK,,',
      'E06,2025-02-03,,Created,2025-02-04,,,,YAK,,9',
      'E07,2025-02-03,20,Delivered,2025-02-01,2,,,,,',
      'E08,2025-02-03,20,On hold,,,-1,yes,,,',
      'E09,2025-02-03,20,Delivered,,,,yes,,,',
      'E10,2025-03-19,20,Delayed,,,2,,,,',
      'E11,2025-03-17,20,In Transit,,,,,,,',
      'E12,2025-02-03,20,Delivered,,2000000000,,,,,',
    ),
    'scans.csv': csv(
      'event_id,shipment_id,event_type,event_ts',
      '1,E06,Delivered,2025-02-08 09:00',
      '2,E05,Delivered,2025-02-02 09:00',
    ),
  });

  expect(
    await lake.values(
      `select due_basis, due_date, round(co2e_kg, 3) from gold.shipment_ledger where shipment_id like 'D%' order by shipment_id`,
    ),
  ).toEqual([
    ['CARRIER', '2025-03-10', 3.47],
    ['CONTRACT', '2025-03-12', 78.225],
    ['CONTRACT', '2025-03-29', null],
    ['CONTRACT', '2025-03-22', null],
    ['CONTRACT', '2025-03-21', null],
    ['CONTRACT', '2025-03-27', null],
    ['CONTRACT', '2025-03-07', null],
    ['PROMISED', '2025-04-01', null],
    ['DEFAULT', '2025-03-23', 5],
  ]);
  expect(await lake.values('select rejection_detail from bronze.rejected_records')).toEqual([
    ['valid_from is not a date: next spring'],
  ]);
  expect(
    await lake.values(
      `select outcome, delivered_on, days_late, cost_status from gold.shipment_ledger where shipment_id like 'E%' order by shipment_id`,
    ),
  ).toEqual([
    ['CANCELLED', null, null, 'OK'],
    ['FAILED', null, null, 'OK'],
    ['ON_TIME', '2025-02-06', 0, 'OK'],
    ['LATE', '2025-02-10', 4, 'OUTLIER'],
    ['OVERDUE', null, null, 'NON_POSITIVE'],
    ['LATE', '2025-02-08', 2, 'MISSING'],
    ['UNKNOWN', null, null, 'OK'],
    ['ON_TIME', null, -1, 'OK'],
    ['LATE', null, null, 'OK'],
    ['OVERDUE', null, 2, 'OK'],
    ['OPEN', null, null, 'OK'],
    ['UNKNOWN', null, null, 'OK'],
  ]);
  expect(await lake.values('select shipment_id, days_overdue from gold.overdue_shipments order by 1')).toEqual([
    ['E05', 42],
    ['E10', -2],
  ]);
  expect(
    await lake.values(
      `select carrier_name, shipment_count, service_level_pct, avg_days_late, spend, flagged_spend, costed_count, cost_per_kg
       from gold.carrier_scorecard where carrier_id in ('OX', 'YAK') order by 1`,
    ),
  ).toEqual([
    ['Oxcart', 8, null, null, null, 0, 0, null],
    ['YAK', 5, 20, 3, 935, 895, 4, 4],
  ]);
  expect(await lake.values('select customer_id, shipment_count from gold.customer_scorecard order by 1')).toEqual([
    ['ACME', 2],
    ['UNKNOWN', 19],
  ]);
  expect(await lake.values('select origin, destination, shipment_count from gold.lane_scorecard order by all')).toEqual(
    [
      ['BERGEN', 'OSLO', 1],
      ['UNKNOWN', 'OSLO', 1],
      ['UNKNOWN', 'UNKNOWN', 19],
    ],
  );
  expect(await lake.values('select month, shipment_count, unknown_count from gold.service_monthly order by 1')).toEqual(
    [
      [2, 10, 2],
      [3, 11, 9],
    ],
  );
  expect(await lake.values('select star_note from gold.shipment_coverage')).toEqual([
    [expect.stringContaining('33.3% of shipments and 13.0% of spend')],
  ]);

  const summary = record.summaries!.find(({ table }) => table === 'gold.shipment_coverage')!;
  expect(summary.figures).toMatchObject({
    as_of: '2025-03-20',
    shipment_count: 21,
    spend: 1075,
    service_level_pct: 25,
    unknown_count: 11,
    quarantined_count: 14,
    quarantined_spend: 935,
    default_due_count: 10,
    unrecognised_statuses: ['ON_HOLD'],
  });
  expect(summary.text).toMatch(
    /1,075\.00[^]*25\.0%.*11 UNKNOWN[^]*quarantine.*14.*935\.00[^]*defaultSlaDays.*10[^]*ON_HOLD \(1\)/,
  );
  expect((await lake.run()).summaries).toEqual([]);

  const resent = await lake.run({
    'holidays.csv': csv('holiday_date', '2025-03-08', '2025-03-10'),
    'more contracts.csv': csv('carrier_id,sla_days,service_type', 'OX,2,rush'),
  });
  expect(resent.steps.find(({ step }) => step === 'gold.shipment_ledger')).toMatchObject({ outcome: 'unchanged' });
});

it('moves the as-of day with the data, never past arrival, and touches only the dates that fall due', async () => {
  const lake = await lakeWith(['shipment_coverage', 'overdue_shipments']);
  const extract = (...rows: string[]) =>
    csv('shipment_id,shipment_date,delivery_status,delivery_date,promised_date', ...rows);
  const standing =
    'select any_value(as_of), list(outcome order by shipment_id) from gold.shipment_ledger, gold.shipment_coverage';
  const nextYear = new Date(Date.now() + 365 * 86_400_000).toISOString().slice(0, 10);
  await lake.run({
    'a.csv': extract(
      'A,2025-01-06,In Transit,,',
      'B,2025-02-03,In Transit,,2025-04-10',
      'C,2025-03-03,In Transit,,2025-06-01',
      'D,2025-04-07,Delivered,2025-04-10,',
      `E,2025-04-07,Delivered,${nextYear},`,
      `F,${nextYear},Created,,`,
    ),
  });
  expect(await lake.values(standing)).toEqual([['2025-04-10', ['OVERDUE', 'OPEN', 'OPEN', 'ON_TIME', 'LATE', 'OPEN']]]);

  const { steps } = await lake.run({ 'b.csv': extract('G,2025-05-05,Delivered,2025-05-06,') });
  expect(steps.find(({ step }) => step === 'gold.shipment_ledger')!.rows).toBe(2);
  expect(await lake.values('select shipment_id from gold.overdue_shipments order by 1')).toEqual([['A'], ['B']]);

  await lake.configure({ asOf: '2025-01-09' });
  await lake.run();
  expect(await lake.values(standing)).toEqual([
    ['2025-01-09', ['OPEN', 'OPEN', 'OPEN', 'ON_TIME', 'LATE', 'OPEN', 'ON_TIME']],
  ]);
});

it('adds up no two currencies, and converts at the rate of the ship date', async () => {
  const lake = await lakeWith(['shipment_coverage', 'fact_shipments']);
  const rates = (...rows: string[]) => csv('currency,rate_date,rate', ...rows);
  const spends = 'select spend, cost_status from gold.shipment_ledger order by shipment_id';
  const record = await lake.attempt({
    'a.csv': csv(
      'shipment_id,shipment_date,shipment_cost,delivery_status,currency',
      'A,2025-05-01,10,Delivered,',
      'B,2025-05-01,10,Delivered,chf',
      'C,2025-05-01,1,Delivered,GBP',
      'D,2025-05-02,1,Delivered,GBP',
      'E,2025-05-09,1,Delivered,GBP',
      'F,2025-05-09,50000,Delivered,KRW',
      'G,2025-05-09,90000,Delivered,KRW',
    ),
    'rates.csv': rates('gbp,2025-05-02,1.005', 'KRW,2025-05-01,0.0006', 'CHF,2025-05-01,7', 'GBP,2025-05-03,0'),
  });
  expect(record.failures.map(({ error }) => error)).toEqual([
    expect.stringMatching(/CHF, GBP, KRW.*the setting currency/),
  ]);
  expect(record.summaries).toEqual([]);

  await lake.configure({ currency: 'CHF', shipments: { maxCost: 50 } });
  expect((await lake.run()).summaries![0].text).toMatch(/106\.02 CHF.*exchange_rates: 1/);
  expect(await lake.values(spends)).toEqual([
    [10, 'OK'],
    [10, 'OK'],
    [null, 'NO_RATE'],
    [1.01, 'OK'],
    [1.01, 'OK'],
    [30, 'OK'],
    [54, 'OUTLIER'],
  ]);
  expect(await lake.values('select count(*), sum(shipment_cost) from gold.fact_shipments')).toEqual([[5, 52.02]]);
});
