import { createHash } from 'node:crypto';
import { expect, it, vi } from 'vitest';
import { shipments } from '../../domains/shipments/index.js';
import { testLake } from '../support/lake.js';
import { DEPOTS, parcels, parcelsLake } from '../support/parcels.js';
import { withGold } from '../support/part-of-domain.js';

const randomId = (n: number) => createHash('md5').update(String(n)).digest('hex');
const times = (count: number, line: (i: number) => string) => Array.from({ length: count }, (_, i) => line(i));

it('finds the older row and the scans of a random id on a remote lake, and fetches no other month', async () => {
  const lake = await testLake({}, { domains: [withGold(shipments, 'shipment_ledger')] });
  const { storage } = lake.engine.lake;
  Object.assign(storage, { isRemote: true });
  const extract = (...rows: string[]) =>
    ['shipment_id,shipment_date,shipment_cost,delivery_status', ...rows].join('\n');
  const scans = (...rows: string[]) => ['event_id,shipment_id,event_type,event_ts', ...rows].join('\n');
  const [month, id] = [(i) => `2025-0${1 + Math.floor(i / 600)}`, randomId];
  await lake.run({
    'shipments.csv': extract(...times(1800, (i) => `${id(i)},${month(i)}-01,10,IN_TRANSIT`)),
    'scans.csv': scans(...times(1800, (i) => `${id(-i - 1)},${id(i)},DELIVERED,${month(i)}-03 10:00:00`)),
  });

  const pin = vi.spyOn(storage, 'pinLocally');
  await lake.run({
    'fix.csv': extract(`${id(700)},2025-02-01,99,IN_TRANSIT`),
    'more scans.csv': scans(`E1,${id(701)},DELIVERED,2025-02-02 10:00:00`),
  });
  const months = pin.mock.calls.flat(2).flatMap((path) => /^silver\/.*=(\d{4}-\d\d)/.exec(path)?.[1] ?? []);
  expect([...new Set(months)]).toEqual(['2025-02']);
  expect(
    await lake.values(`select spend, delivered_on, count(*) from gold.shipment_ledger group by all order by 2, 1`),
  ).toEqual([
    [10, '2025-01-03', 600],
    [10, '2025-02-02', 1],
    [10, '2025-02-03', 598],
    [99, '2025-02-03', 1],
    [10, '2025-03-03', 600],
  ]);
});

it('copies the earlier days of a large unpartitioned table once, and not at every run', async () => {
  const model = `/*
description: Forty thousand labels for each parcel.
kind: incremental
grain: [label]
by: day
follows: [silver.parcels]
*/
select day, md5(parcel_id || i) as label from silver.parcels, range(40000) t(i) where kg > 1 or i = 0`;
  const lake = await parcelsLake({}, { 'gold/labels.sql': model });
  const largeFiles = async () =>
    (await lake.engine.lake.table('gold.labels').snapshot())!.files.filter(({ rows }) => rows >= 40_000);
  await lake.run({ ...DEPOTS, 'a.csv': parcels('P1,2026-01-01,D1,2,1', 'P2,2026-01-02,D1,1,1') });
  await lake.run({ 'b.csv': parcels('P3,2026-01-02,D1,1,1') });
  const apart = await largeFiles();
  await lake.run({ 'c.csv': parcels('P4,2026-01-02,D1,1,1') });

  expect(await largeFiles()).toEqual(apart);
  expect(await lake.values('select day, count(*) from gold.labels group by 1 order by 1')).toEqual([
    ['2026-01-01', 40_000],
    ['2026-01-02', 3],
  ]);
});
