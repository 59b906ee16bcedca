import { expect, it } from 'vitest';
import { coldchain } from '../../../domains/coldchain/index.js';
import { fleet } from '../../../domains/fleet/index.js';
import { shipments } from '../../../domains/shipments/index.js';
import { releasedLake } from '../../compatibility/released-lake.js';
import { testLake } from '../../support/lake.js';
import { load, remove, withdraw } from '../../transform/corrections/crates.js';

const lines = (...records: object[]) => records.map((record) => JSON.stringify(record)).join('\n');

it('judges a cost by the file that it came from, and withdraws files from every shipments table', async () => {
  const header = 'shipment_id,shipment_date,shipment_cost,delivery_status,carrier_id\n';
  const right = {
    'carriers.csv': 'carrier_id,carrier_name\nHER,Heron\n',
    'week_2026-02-02.csv': `${header}A,2026-02-02,10,In Transit,HER\nB,2026-02-02,12,In Transit,OWL\nC,2026-02-02,900,In Transit,HER\n`,
    'status_2026-02-04.csv': 'shipment_id,shipment_date,delivery_status\nC,2026-02-02,Delivered\n',
  };
  const wrong = {
    'trial_carriers.csv': 'carrier_id,carrier_name\nowl,Owl\nher,Wrong\n',
    'trial_2026-02-03.csv': `${header}C,2026-02-02,800,Failed,OWL\nZ,2026-05-05,700,Failed,OWL\n,2026-05-05,1,Failed,\n`,
  };
  const [lake, innocent] = [await testLake({}, { domains: [shipments] }), await testLake({}, { domains: [shipments] })];
  const outliers = () => lake.values('select shipment_id, delivery_status from silver.shipments where dq_cost_outlier');
  await innocent.run(right);
  await lake.run({ ...right, ...wrong });
  expect(await outliers()).toEqual([]);
  for (const name of Object.keys(wrong)) await withdraw(lake, name);
  expect(await outliers()).toEqual([['C', 'DELIVERED']]);
  expect(await lake.contents()).toEqual(await innocent.contents());
  expect(await lake.rows('from bronze.rejected_records')).toEqual([]);
});

it("closes a cold-chain shipment's history, keeps a deleted order's shipments, and deletes a logger's readings", async () => {
  const lake = await testLake({}, { domains: [coldchain] });
  const update = (id: string, status: string, hour: number) => ({
    shipment_id: id,
    order_id: 'O1',
    shipment_type: 'Frozen',
    status,
    updated_at: `2026-02-02T0${hour}:00:00Z`,
  });
  await lake.run({
    'orders.csv': 'order_id,customer_id,total_amount\nO1,C1,5\n',
    'shipments.jsonl': lines(update('X', 'Created', 1), update('Y', 'Created', 1)),
    'logger.csv': 'logger_id,timestamp,temperature\nL1,2026-02-02 01:00,4\nL2,2026-02-02 01:00,5\n',
  });
  await remove(lake, 'coldchain_orders', 'O1');
  await remove(lake, 'logger_readings', 'logger_id=L1');
  await load(
    lake,
    { 'status.csv': 'shipment_id,status\nX,In Transit\n' },
    { source: 'coldchain_shipments', mode: 'update' },
  );
  await load(lake, { 'all.jsonl': lines(update('X', 'Delivered', 3)) }, { mode: 'snapshot' });
  const expected = await lake.contents();
  expect(
    await lake.values('select shipment_id, status, is_current from silver.coldchain_shipments order by 1, version'),
  ).toEqual([
    ['X', 'CREATED', false],
    ['X', 'IN_TRANSIT', false],
    ['X', 'DELIVERED', true],
    ['Y', 'CREATED', false],
  ]);
  expect(await lake.values('select shipment_id from gold.shipment_analytics')).toEqual([['X']]);
  expect(await lake.values('select logger_id from silver.logger_readings')).toEqual([['L2']]);
  await lake.rebuild();
  expect(await lake.contents()).toEqual(expected);
});

it("merges a delivery's events by the days of their files, and deletes them together", async () => {
  const lake = await testLake({}, { domains: [fleet] });
  const update = (delivery_status: string) => ({ delivery_id: 'D1', event_type: 'FleetUpdateEvent', delivery_status });
  const summary = () => lake.values('select delivery_status, truck_id, driver_id from silver.delivery_summary');
  await lake.run({ 'trips_2026-02-04.jsonl': lines(update('Delivered')) });
  await lake.run({
    'trips_2026-02-03.jsonl': lines(update('Delayed'), {
      delivery_id: 'D1',
      delivery_status: 'Started',
      driver_id: 'R2',
    }),
    'trips_2026-02-02.jsonl': lines({ delivery_id: 'D1', delivery_status: 'Planned', truck_id: 'T1', driver_id: 'R1' }),
  });
  expect(await summary()).toEqual([['DELIVERED', 'T1', 'R2']]);
  await remove(lake, 'fleet_events', 'D1');
  expect(await summary()).toEqual([]);
});

it('withdraws a file as the first thing done to a lake of format 1', async () => {
  const { lake } = await releasedLake();
  await withdraw(lake, 'mistake.csv');
  expect(
    await lake.values(`select shipment_id, _source_file from silver.shipments where shipment_id in ('T2', 'T3')`),
  ).toEqual([['T2', 'tms_1.csv']]);
});
