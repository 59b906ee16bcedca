import { expect, test } from 'vitest';
import { originalPath } from '../../shared/ingest/landing/originals.js';
import { testLake } from '../support/lake.js';
import { withdraw } from '../transform/corrections/crates.js';
import { releasedLake } from './released-lake.js';

test('a lake of format 1 opens whole, catches up with a new lake of the same files, and can withdraw one', async () => {
  const { lake, rowCounts } = await releasedLake();
  const counts = Object.keys(rowCounts).map((name) => `select '${name}', count(*) from ${name}`);
  expect(Object.fromEntries(await lake.values(counts.join(' union all ')))).toEqual(rowCounts);

  const before = await lake.versions();
  await lake.run();
  const after = await lake.versions();
  const sources = Object.keys(before).filter(
    (name) => name.startsWith('bronze.') && name !== 'bronze.rejected_records',
  );
  expect(sources.filter((name) => after[name] !== before[name])).toEqual([]);
  expect(
    await lake.values(`select reprocessing_status from bronze.rejected_records where source_file = 'tms_1.csv'`),
  ).toEqual([['DISCARDED']]);

  const { storage } = lake.engine.lake;
  const fresh = await testLake(JSON.parse(String(await storage.read('control/settings.json'))));
  const files = {};
  for (const [name, checksum] of await lake.values(
    'select file_name, checksum from ops.processed_files_log order by arrival',
  )) {
    files[name] = await storage.read(originalPath(checksum));
  }
  await fresh.run(files);
  expect(await lake.contents()).toEqual(await fresh.contents());
  expect(JSON.parse(String(await storage.read('control/lake.json')))).toEqual({ formatVersion: 2 });

  await withdraw(lake, 'mistake.csv');
  expect(
    await lake.values(`select shipment_id, _source_file from silver.shipments where shipment_id in ('T2', 'T3')`),
  ).toEqual([['T2', 'tms_1.csv']]);
});
