import { expect, it } from 'vitest';
import { shipments } from '../../../domains/shipments/index.js';
import { testLake } from '../../support/lake.js';
import { withGold } from '../../support/part-of-domain.js';

const shipmentsLake = (config = {}) => testLake(config, { domains: [shipments] });
const lakeWith = (gold: string[], config = {}) => testLake(config, { domains: [withGold(shipments, ...gold)] });
const csv = (header: string, ...rows: string[]) => [header, ...rows, ''].join('\n');
const extract = (...rows: string[]) =>
  csv('shipment_id,shipment_date,shipment_cost,delivery_status,delivery_date,carrier_id,created_ts', ...rows);
const carriers = (...rows: string[]) => csv('carrier_id,carrier_name,sla_days', ...rows);

it('flags each fault, and moves a corrected row out of quarantine', async () => {
  const lake = await lakeWith(['agg_dq_daily']);
  await lake.run({
    'a.csv': extract(
      'OK,2026-01-05,100,in transit,,,',
      'US,2026-01-05,100,Canceled,,,',
      'EDGE,2026-01-05,1000,Delivered,2026-01-05,,',
      'HIGH,2026-01-05,1000.01,Delivered,,,',
      'NONE,2026-01-05,free,Delivered,,,',
      'ZERO,2026-01-05,0,Delivered,2026-01-04,,',
      'WHEN,2026-01-05,100,Delivered,someday,,',
      'WHAT,2026-01-05,100,,,,',
    ),
  });
  const flags = `dq_cost_null::int || dq_cost_non_positive::int || dq_cost_outlier::int || dq_status_invalid::int || dq_date_anomaly::int`;
  expect(
    await lake.values(`select shipment_id, ${flags}, dq_severity from silver.shipments_quarantine order by 1`),
  ).toEqual([
    ['HIGH', '00100', 'MAJOR'],
    ['NONE', '10000', 'MAJOR'],
    ['WHAT', '00010', 'MAJOR'],
    ['WHEN', '00001', 'MAJOR'],
    ['ZERO', '01001', 'CRITICAL'],
  ]);
  await lake.run({ 'fix.csv': extract('NONE,2026-01-05,80,Delivered,,,') });
  expect(await lake.values('select shipment_id, delivery_status from silver.shipments_cleaned order by 1')).toEqual([
    ['EDGE', 'DELIVERED'],
    ['NONE', 'DELIVERED'],
    ['OK', 'IN_TRANSIT'],
    ['US', 'CANCELLED'],
  ]);
  expect(
    await lake.values('select total_records, minor_records, major_records, quality_pct from gold.agg_dq_daily'),
  ).toEqual([[8, 4, 3, 50]]);
  expect(await lake.values(`select failed_count from ops.dq_rule_failures where rule = 'dq_date_anomaly'`)).toEqual([
    [2],
  ]);
});

it("prefers the date in the file's name to created_ts and to arrival, then the later row", async () => {
  const lake = await lakeWith(['fact_shipments']);
  const row = (id: string, cost: number, created = '') => `${id},2026-01-05,${cost},Created,,,${created}`;
  await lake.run({
    'shipment_daily=2026-01-07.csv': extract(row('A', 1, '2026-01-05 08:00'), row('B', 1), row('C', 1)),
    'shipment_daily_2026-01-06.csv': extract(row('A', 2, '2026-01-05 09:00'), row('B', 2)),
    'resent_2026-01-07.csv': extract(row('C', 2), row('C', 3)),
  });
  expect(await lake.values('select shipment_id, shipment_cost from gold.fact_shipments order by 1')).toEqual([
    ['A', 1],
    ['B', 1],
    ['C', 3],
  ]);
});

it('closes an open shipment on the local day of its first DELIVERED scan from the ship date on', async () => {
  const lake = await lakeWith(['fact_shipments'], { timeZone: 'Asia/Kolkata' });
  await lake.run({
    'a.csv': extract('A,2026-01-05,10,Delayed,,,', 'B,2026-01-05,10,Returned,,,', 'C,2026-01-05,10,Created,,,'),
  });
  await lake.run({
    'scans.csv': csv(
      'event_id,shipment_id,event_type,event_ts',
      '1,A,delivered,2026-01-08T20:00:00Z',
      '2,A,DELIVERED,2026-01-11 10:00',
      '3,B,DELIVERED,2026-01-06 10:00',
      '4,C,DELIVERED,2026-01-04 10:00',
    ),
  });
  expect(
    await lake.values(
      'select delivery_status, delivery_date, delivery_days, is_on_time, last_event_type from gold.fact_shipments order by shipment_id',
    ),
  ).toEqual([
    ['DELIVERED', '2026-01-09', 4, false, 'DELIVERED'],
    ['RETURNED', null, null, null, 'DELIVERED'],
    ['CREATED', null, null, null, null],
  ]);
});

it('re-points an unknown carrier when it comes, and never changes a key', async () => {
  const lake = await lakeWith(['fact_shipments']);
  const facts = 'select carrier_sk, is_on_time from gold.fact_shipments order by shipment_id';
  await lake.run({
    'c.csv': carriers('C5,Five,9'),
    'a.csv': extract('A,2026-01-05,10,Delivered,2026-01-09, c1 ,', 'B,2026-01-06,10,Delivered,2026-01-10,C5,'),
  });
  expect(await lake.values(facts)).toEqual([
    [-1, false],
    [1, true],
  ]);
  await lake.run({ 'c.csv': carriers('C1,One,4') });
  expect(await lake.values(facts)).toEqual([
    [2, true],
    [1, true],
  ]);
  await lake.rebuild();
  expect(await lake.values(facts)).toEqual([
    [2, true],
    [1, true],
  ]);

  const { 'gold.fact_shipments': version } = await lake.versions();
  await lake.run({ 'c.csv': carriers('C5,Five,9', 'C1,One,4') });
  expect((await lake.versions())['gold.fact_shipments']).toBe(version);
});

it('works out the aggregates', async () => {
  const lake = await shipmentsLake();
  await lake.run({
    'c.csv': carriers('C1,One,2', 'C2,Two,2'),
    'w.csv': csv('warehouse_id,warehouse_name,capacity_tpd', 'W1,Pune,2'),
    'a.csv': csv(
      'shipment_id,shipment_date,shipment_cost,delivery_status,delivery_days,carrier_id,warehouse_id,is_fragile,priority_level,package_weight_kg',
      'A,2026-01-30,100,Delivered,2,C1,W1,N,Standard,500',
      'B,2026-01-31,100,Failed,,C1,W1,N,Standard,1000',
      'C,2026-02-01,150,Delivered,4,C1,W1,Y,Express,1500',
      'D,2026-02-01,50,Returned,2,C2,W1,Y,Express,1500',
    ),
  });
  const values = (sql: string) => lake.values(`select columns(*) from (${sql}) order by all`);
  expect(await values('select shipment_date, is_cost_spike from gold.agg_daily_cost')).toEqual([
    ['2026-01-30', false],
    ['2026-01-31', false],
    ['2026-02-01', true],
  ]);
  expect(await values('select carrier_id, on_time_pct, round(otif_pct) from gold.agg_carrier_perf')).toEqual([
    ['C1', 50, 33],
    ['C2', 100, 0],
  ]);
  expect(await values('select carrier_id, breach_count, breach_pct, risk_score from gold.agg_sla_breach')).toEqual([
    ['C1', 1, 50, 50],
    ['C2', 0, 0, 0],
  ]);
  expect(await values('select capacity_utilization_pct from gold.agg_warehouse_stress')).toEqual([[25], [50], [150]]);
  expect(await values('select region_id, cost_variance_pct from gold.agg_region_cost')).toEqual([['UNKNOWN', 0]]);
  expect(
    await values(`select cost_premium_pct from gold.agg_priority_status where priority_level = 'EXPRESS'`),
  ).toEqual([[-50], [50]]);
  expect(await values('select month, cost_change_pct, on_time_change_points from gold.agg_monthly_kpi')).toEqual([
    [1, null, null],
    [2, 0, -50],
  ]);
  expect(await values('select damage_risk_pct from gold.agg_fragile_damage where fragile_count > 0')).toEqual([[50]]);
  expect(
    await values(`select round(efficiency_index) from gold.agg_carrier_efficiency where carrier_id = 'C2'`),
  ).toEqual([[163]]);
  expect(await values('select min(date_sk), max(date_sk), count(*) from gold.dim_date')).toEqual([
    [20260130, 20260201, 3],
  ]);
});

it('restates the tables that a changed outlierFactor affects, and no others', async () => {
  const lake = await shipmentsLake();
  await lake.run({
    'c.csv': carriers('C1,One,2'),
    'a.csv': extract(...[10, 10, 10, 50].map((cost, i) => `S${i},2026-01-05,${cost},Created,,C1,`)),
  });
  const before = await lake.versions();
  await lake.configure({ shipments: { outlierFactor: 4 } });
  await lake.run();

  const after = await lake.versions();
  const changed = Object.keys(after).filter((table) => after[table] !== before[table] && !table.startsWith('ops.'));
  expect(changed.sort()).toEqual(
    ['silver.shipments', ...lake.engine.catalog.downstreamOf(['silver.shipments'])]
      .filter((table) => table in after)
      .sort(),
  );
  expect(changed).not.toContain('gold.dim_carrier');
  expect(await lake.values('select total_cost from gold.agg_carrier_perf')).toEqual([[30]]);
});

it('judges outliers on combined rows, and not on their lines or on filtered ones', async () => {
  const mapping = { files: '*', source: 'shipments', where: "shipment_id <> 'X'", combine: { shipment_cost: 'sum' } };
  const lake = await lakeWith([], { mappings: [mapping] });
  const lines = (id: string, count: number) => Array<string>(count).fill(`${id},2026-01-05,1,Delivered,,,`);
  await lake.run({ 'a.csv': extract(...lines('A', 20), ...lines('B', 30), ...lines('C', 400), ...lines('X', 9)) });

  expect(await lake.values('select shipment_cost, dq_cost_outlier from silver.shipments order by 1')).toEqual([
    [20, false],
    [30, false],
    [400, true],
  ]);
});
