import { expect, test } from 'vitest';
import { tryLock, unlock } from '../../../shared/steps/run-lock.js';
import { startHost } from './host.js';
import { emulatedLake } from './lake.js';

test('upkeep that finds the lake busy fans out by table, and frees the lock', async () => {
  const { lake, settings } = await emulatedLake();
  const { storage } = lake.engine.lake;
  for (const id of ['A', 'B']) await lake.run({ [`drivers_${id}.csv`]: `driver_id,driver_name\n${id},Ada\n` });
  const host = await startHost(settings);

  expect(await tryLock(storage, 'a run')).toBe(true);
  await host.fire('weeklyMaintenance');
  await host.waitFor('the fan-out', () => host.events('maintenance_fanned_out')[0]);
  await unlock(storage, 'a run');

  const finished = await host.waitFor('maintenance', () => host.events('maintenance_finished')[0]);
  const compacted = expect.objectContaining({ table: 'bronze.driver_details', filesCompacted: 2, filesWritten: 1 });
  expect(finished).toMatchObject({ report: { failures: [], tables: expect.arrayContaining([compacted]) } });
  expect(host.events('activity_failed')).toEqual([]);
  expect(await tryLock(storage, 'the next run')).toBe(true);
});
