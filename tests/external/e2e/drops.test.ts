import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { promisify } from 'node:util';
import { BlobServiceClient } from '@azure/storage-blob';
import { expect, test } from 'vitest';
import { sum } from '../../../shared/base/batches.js';
import { storeSettings } from '../../../shared/catalog/settings/settings-file.js';
import { startHost } from './host.js';
import { emulatedLake, eventQueue, filesIn, shipmentSample, whenIdle } from './lake.js';

const PUBLIC_DATA = '../shared/data/shipments';

test.skipIf(!existsSync(PUBLIC_DATA))(
  'dropped public data gives the known answers, and dropped again changes nothing',
  async () => {
    const { azurite, lake, settings } = await emulatedLake();
    const host = await startHost(settings);
    const raw = BlobServiceClient.fromConnectionString(azurite.connectionString).getContainerClient('raw');
    expect(await raw.exists()).toBe(true);
    const files = filesIn(PUBLIC_DATA);
    await lake.drop(files);
    const first = await whenIdle(host, lake);
    expect(first.flatMap((run) => run.failures)).toEqual([]);
    const check = ['../shared/tools/check-expected', '--loaded', 'azurite', 'shipments'];
    const { stdout } = await promisify(execFile)(process.execPath, check, {
      env: { ...process.env, ...azurite.env },
    }).catch((failed) => failed);
    expect(stdout).toMatch(/^[1-9]\d* passed, 0 failed/);

    const versions = await lake.versions();
    await lake.drop(files);
    const again = (await whenIdle(host, lake)).slice(first.length);
    expect(sum(again.map((run) => run.fileCounts.DUPLICATE))).toBe(5);
    expect(again.flatMap((run) => run.failures)).toEqual([]);
    const dataTables = (all: object) => Object.entries(all).filter(([name]) => !name.startsWith('ops.'));
    expect(dataTables(await lake.versions())).toEqual(dataTables(versions));
    expect(host.events('run_requested')).toContainEqual(
      expect.objectContaining({ trigger: 'blob', file: 'raw/carriers.csv' }),
    );

    await host.fire('weeklyMaintenance');
    const maintained = await host.waitFor('maintenance', () => host.events('maintenance_finished')[0]);
    expect(maintained).toMatchObject({ report: { failures: [] }, historiesPurged: 0 });
  },
);

test('32 files announced through the queue, one of them bad, load in few runs over two workers', async () => {
  const { azurite, lake, settings } = await emulatedLake();
  const queue = await eventQueue(azurite);
  await storeSettings(lake.engine.lake.storage, { engine: { unitRows: 500 } });
  const [host, sample] = await Promise.all([
    startHost({ ...settings, ...queue.settings, FUNCTIONS_WORKER_PROCESS_COUNT: '2' }),
    shipmentSample(13, 2000),
  ]);
  const files = { ...sample.files, 'menu.csv': 'dish,price\nsoup,4\n' };
  expect(Object.keys(files)).toHaveLength(32);

  await lake.drop(files);
  await Promise.all(Object.keys(files).map(queue.announce));
  const drops = () => host.events('run_requested').filter(({ file }) => String(file).slice('raw/'.length) in files);
  await host.waitFor('every event', () => drops().length >= 32);
  const runs = await whenIdle(host, lake);

  expect(await lake.contents()).toEqual(sample.tables);
  expect(runs.flatMap((run) => run.failures)).toEqual([]);
  expect(runs.length).toBeLessThanOrEqual(4);
  const status = await (await fetch(`${host.url}/api/status`)).json();
  expect(status).toMatchObject({ refusedFiles: [{ file_name: 'menu.csv' }], waitingFiles: [], tablesBehind: [] });
  for (const table of ['intake', 'silver.shipments']) {
    const workers = new Set(
      host
        .events('unit_finished')
        .filter(({ step }) => step === table)
        .map(({ pid }) => pid),
    );
    expect(workers.size, `workers with a unit of ${table}`).toBe(2);
  }
});
