import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { coldchain } from '../../../domains/coldchain/index.js';
import type { SampleOptions } from '../../../shared/catalog/models/domain.js';
import { writeSample } from '../../../shared/catalog/samples.js';
import { scratchFolder, type TestLake } from '../../support/lake.js';
import { coldchainLake } from './support.js';

async function sample(lake: TestLake, options: Partial<SampleOptions> = {}) {
  const out = scratchFolder();
  await writeSample(lake.engine.lake.database, coldchain, { out, seed: 42, ...options });
  return Object.fromEntries(readdirSync(out).map((name) => [name, readFileSync(join(out, name), 'utf8')]));
}

test('the sample has the documented shape, and gives the same tables in pieces, children first', async () => {
  const lake = await coldchainLake();
  const files = await sample(lake);
  await lake.run(files);
  const countsBy = async (column: string) =>
    Object.fromEntries(await lake.values(`select ${column}, count(*) from gold.shipment_analytics group by 1`));
  expect(await countsBy('status')).toEqual({
    CREATED: 5,
    ASSIGNED: 8,
    IN_TRANSIT: 15,
    OUT_FOR_DELIVERY: 12,
    DELIVERED: 50,
    CANCELLED: 5,
    RETURNED: 3,
    FAILED_DELIVERY: 2,
  });
  expect(await countsBy('shipment_type')).toEqual({
    Refrigerated: 30,
    Frozen: 15,
    Pharmaceutical: 10,
    Perishable: 20,
    Ambient: 20,
    'Dry Goods': 5,
  });
  expect(await countsBy('temperature_alert')).toEqual({ true: 10, false: 90 });
  expect((await lake.values('select distinct verdict from gold.temperature_verdicts order by 1')).flat()).toEqual([
    'FAIL',
    'INSUFFICIENT_DATA',
    'NO_RANGE',
    'PASS',
    'REVIEW',
  ]);
  expect(
    await lake.values(`select warning from gold.coldchain_at_risk where shipment_id = 'SHP00066' and verdict = 'PASS'`),
  ).toEqual([['TREND']]);
  expect(await countsBy('truck_count')).toMatchObject({ 2: 10 });
  const tables = ['customers', 'orders', 'vehicles', 'drivers', 'warehouses'].map((name) => `coldchain_${name}`);
  const sizes = [...tables, 'truck_assignments'].map((name) => `(select count(*) from silver.${name})`);
  expect(await lake.values(`select ${sizes.join(', ')}`)).toEqual([[50, 150, 50, 30, 20, 120]]);
  expect(
    await lake.values(`
      select count(*) > 1000, min(gap) >= interval 15 minutes, max(gap) <= interval 30 minutes
      from (
        select "timestamp" - lag("timestamp") over (partition by shipment_id order by "timestamp") as gap
        from gold.shipment_legs join silver.iot_telemetry using (truck_id)
        where "timestamp" between start_time and coalesce(end_time, 'infinity')
      )`),
  ).toEqual([[true, true, true]]);

  const pieces = await coldchainLake({ engine: { unitRows: 400 } });
  const entries = Object.entries(files);
  for (const pattern of [/_202602\d[02468]_|shipments|assignments/, /orders|vehicles/, /./]) {
    await pieces.run(Object.fromEntries(entries.filter(([name]) => pattern.test(name))));
  }
  expect(await pieces.contents()).toEqual(await lake.contents());
});

test('--rows gives exactly that many sensor records within --days, and the same seed the same bytes', async () => {
  const lake = await coldchainLake();
  const files = await sample(lake, { rows: 1234, days: 2 });
  const batches = Object.entries(files).filter(([name]) => name.startsWith('iot_'));
  expect(batches).toHaveLength(2);
  expect(batches.flatMap(([, text]) => JSON.parse(text))).toHaveLength(1234);
  expect(await sample(lake, { rows: 1234, days: 2 })).toEqual(files);
  expect(await sample(lake, { rows: 1234, days: 2, seed: 7 })).not.toEqual(files);
});
