import { existsSync, readdirSync, writeFileSync } from 'node:fs';
import { afterEach, expect, onTestFinished, test, vi } from 'vitest';
import { storeSettings } from '../../shared/catalog/settings/settings-file.js';
import { captureBatch } from '../../shared/ingest/events/captured.js';
import { tryLock, unlock } from '../../shared/steps/run-lock.js';
import { recentRuns } from '../../shared/steps/run-log.js';
import { testLake } from '../support/lake.js';
import { fakeClient } from './fake-client.js';
import { replay } from './replay.js';

type Registration = { kind: string; handler: (input: unknown, context: object) => Promise<never> };
const host = vi.hoisted(() => {
  const functions = new Map<string, Registration>();
  const registrar = (kind: string) => (name: string, options: object) =>
    functions.set(name, { kind, ...(typeof options === 'function' ? { handler: options } : options) } as Registration);
  const hook = { appStart: (handler: () => unknown) => registrar('hook')('appStart', { handler }) };
  const app = new Proxy({}, { get: (_app, kind: string) => (kind === 'hook' ? hook : registrar(kind)) });
  return { functions, client: {}, app };
});
vi.mock('@azure/functions', () => ({ app: host.app }));
vi.mock('durable-functions', () => ({
  app: host.app,
  input: { durableClient: () => ({}) },
  getClient: () => host.client,
}));
afterEach(() => vi.unstubAllEnvs());

const EMULATOR = 'UseDevelopmentStorage=true';
const REGIONS = { 'regions.csv': 'region_id,region_name\nR1,North\n' };

/** Loads the app afresh under these settings, with the test as its host. */
async function loadApp(settings: Record<string, string>) {
  const unset = {
    FREIGHTLAKE_QUEUE: '',
    FREIGHTLAKE_POSTGRES: '',
    FREIGHTLAKE_EVENTS: '',
    AZURE_STORAGE_CONNECTION_STRING: '',
    AzureWebJobsStorage: '',
  };
  for (const [name, value] of Object.entries({ ...unset, ...settings })) vi.stubEnv(name, value);
  vi.resetModules();
  host.functions.clear();
  const { client, instances } = fakeClient();
  host.client = client;
  await import('../../functions/index.js');

  const logs: Record<string, unknown>[] = [];
  const log = (line: string) => logs.push(JSON.parse(line));
  const invoke = (name: string, input: unknown = {}, triggerMetadata = {}) =>
    host.functions.get(name)!.handler(input, { log, warn: log, error: log, triggerMetadata });
  async function playRun(before: (activity: string) => unknown = () => undefined) {
    const instance = [...instances.values()].find(({ runtimeStatus }) => runtimeStatus === 'Pending')!;
    instance.runtimeStatus = 'Running';
    const perform = async (name, input) => (await before(name), invoke(name, input));
    const played = await replay(
      instance.input,
      perform,
      undefined,
      host.functions.get(instance.name)!.handler as never,
    );
    instance.runtimeStatus = played.error ? 'Failed' : 'Completed';
    return played;
  }
  return { invoke, playRun, logs, triggers: () => [...instances.values()].map(({ input }) => input.trigger) };
}

async function appOnFolder(settings: Record<string, string> = {}) {
  const lake = await testLake();
  await storeSettings(lake.engine.lake.storage, { engine: { settleSeconds: 0 } });
  const app = await loadApp({ FREIGHTLAKE_LAKE: lake.folder, ...settings });
  onTestFinished(async () => {
    const { appEngine } = await import('../../functions/host/app-lake.js');
    await storeSettings(lake.engine.lake.storage, {});
    await (await appEngine(console)).lake.close();
  });
  return { lake, ...app };
}

test.each([
  [
    { FREIGHTLAKE_LAKE: 'azurite', AzureWebJobsStorage: EMULATOR },
    [{ kind: 'storageBlob', connection: 'AzureWebJobsStorage' }],
  ],
  [
    { FREIGHTLAKE_LAKE: 'AccountName=a;AccountKey=b', AzureWebJobsStorage: EMULATOR },
    [{ kind: 'storageBlob', connection: 'FREIGHTLAKE_LAKE' }],
  ],
  [
    {
      FREIGHTLAKE_LAKE: 'https://a.blob.core.windows.net',
      FREIGHTLAKE_QUEUE__queueServiceUri: 'https://a.queue.core.windows.net',
    },
    [{ kind: 'storageQueue', connection: 'FREIGHTLAKE_QUEUE', queueName: 'raw-events' }],
  ],
  [{ FREIGHTLAKE_LAKE: './lake', AzureWebJobsStorage: EMULATOR }, []],
])('the settings choose how drops are noticed (case %#)', async (settings, expected) => {
  await loadApp(settings);
  expect([...host.functions.values()].filter(({ kind }) => kind.startsWith('storage'))).toMatchObject(expected);
});

test('every HTTP route needs a key', async () => {
  await loadApp({});
  expect([...host.functions.values()].filter(({ kind }) => kind === 'http')).toMatchObject(
    Array(3).fill({ authLevel: 'function' }),
  );
});

test('an app without a lake says which setting it lacks', async () => {
  await expect((await loadApp({ FREIGHTLAKE_LAKE: '' })).invoke('hourlySweep')).rejects.toThrow('FREIGHTLAKE_LAKE');
});

test('the blob trigger makes raw/ at start-up, and asks for a run', async () => {
  const { lake, invoke, logs, triggers } = await appOnFolder();
  const { registerFileDrop } = await import('../../functions/file-drop.js');
  registerFileDrop({ FREIGHTLAKE_LAKE: 'azurite', AzureWebJobsStorage: EMULATOR });
  await invoke('appStart');
  expect(readdirSync(lake.folder)).toContain('raw');
  await invoke('fileDrop', Buffer.from('content'), { name: 'fleet/a.csv' });
  expect(triggers()).toEqual(['blob']);
  expect(logs).toMatchObject([{ event: 'run_requested', file: 'raw/fleet/a.csv', coalesced: false }]);
});

test('the queue trigger reads events in any encoding, and ignores unfinished uploads', async () => {
  const { invoke, logs, triggers } = await appOnFolder({ FREIGHTLAKE_QUEUE: EMULATOR });
  const event = (api: string) => ({ subject: '/blobServices/default/containers/raw/blobs/größe.csv', data: { api } });
  const base64 = (api: string) => Buffer.from(JSON.stringify(event(api))).toString('base64');
  for (const message of [event('CreateFile'), base64('SftpCreate')]) await invoke('fileDropEvent', message);
  expect(triggers()).toEqual([]);
  for (const message of [event('FlushWithClose'), base64('PutBlob'), 'garbled']) await invoke('fileDropEvent', message);
  expect(triggers()).toEqual(['blob']);
  expect(logs.filter(({ event }) => event === 'run_requested').map(({ file }) => file)).toEqual([
    'raw/größe.csv',
    'raw/größe.csv',
    'unknown',
  ]);
});

test('a sweep whose database pull fails says so, and still asks for its run', async () => {
  const { invoke, triggers } = await appOnFolder({ FREIGHTLAKE_POSTGRES: 'not a URL' });
  await expect(invoke('hourlySweep')).rejects.toThrow('Set FREIGHTLAKE_POSTGRES to a URL');
  expect(triggers()).toEqual(['timer']);
});

test('a run started over HTTP builds gold, logs its steps, and can be read back', async () => {
  const { lake, invoke, playRun, logs } = await appOnFolder();
  await lake.drop(REGIONS);
  const { status, headers, jsonBody } = await invoke('startRun', { url: 'https://app.example/api/runs?code=secret' });
  const { runId } = jsonBody;
  expect({ status, headers }).toEqual({ status: 202, headers: { location: `https://app.example/api/runs/${runId}` } });
  expect(await invoke('showRun', { params: { runId } })).toEqual({ jsonBody: { runId, status: 'queued' } });

  expect((await playRun()).output).toEqual({ runId, status: 'succeeded' });
  expect(await lake.values(`select region_name from gold.dim_region where region_id = 'R1'`)).toEqual([['North']]);
  expect(logs).toContainEqual(
    expect.objectContaining({
      event: 'step_finished',
      runId,
      step: 'silver.regions',
      rows: 1,
      durationMs: expect.any(Number),
    }),
  );
  expect(await invoke('showRun', { params: { runId } })).toMatchObject({
    jsonBody: { status: 'succeeded', rowsReceived: 1 },
  });
  expect(await invoke('showRun', { params: { runId: 'other' } })).toMatchObject({ status: 404 });
  expect(await invoke('showStatus')).toMatchObject({
    jsonBody: { watermarks: [{ entity: 'regions' }], runs: [{ runId }] },
  });

  await invoke('weeklyMaintenance');
  expect(logs.at(-1)).toMatchObject({ event: 'maintenance_finished' });
});

test('a run waits for the lock, and a file that comes unannounced during it gets a follow-up run', async () => {
  const { lake, invoke, playRun, triggers } = await appOnFolder();
  const { storage } = lake.engine.lake;
  await tryLock(storage, 'command line');
  await invoke('hourlySweep');
  let tries = 0;
  await playRun(async (activity) => {
    if (activity === 'beginRun') await invoke('hourlySweep');
    if (activity === 'beginRun' && ++tries === 3) await unlock(storage, 'command line');
    if (activity === 'finishRun') await lake.drop({ 'menu.csv': 'dish,price\nsoup,4\n' });
  });
  expect(tries).toBe(3);
  await playRun();
  expect(triggers()).toEqual(['timer', 'follow-up']);
  expect((await recentRuns(lake.engine.lake.records))[0]!.files).toMatchObject([
    { name: 'menu.csv', status: 'REFUSED' },
  ]);
});

test('events that come during a run are left to their own timer', async () => {
  const { lake, invoke, playRun, triggers } = await appOnFolder();
  const events = [{ sequenceNumber: 0, enqueuedAt: new Date().toISOString(), body: Buffer.from('{}') }];
  await invoke('hourlySweep');
  const { output } = await playRun(
    (activity) =>
      activity === 'finishRun' && captureBatch(lake.engine.lake.storage, { hub: 'h', partition: '0', events }),
  );
  expect(output).toMatchObject({ status: 'succeeded' });
  expect(triggers()).toEqual(['timer']);
});

test("a step's failure is stored with its run, error, stack and files", async () => {
  const { lake, invoke, playRun } = await appOnFolder();
  await lake.drop(REGIONS);
  await invoke('hourlySweep');
  const { FolderStorage } = await import('../../shared/lake/storage/folder-storage.js');
  const { writeIfAbsent } = FolderStorage.prototype;
  vi.spyOn(FolderStorage.prototype, 'writeIfAbsent').mockImplementation(function refuseCommit(
    this: never,
    path,
    content,
  ) {
    if (path.startsWith('silver/regions/')) throw new Error('storage is down');
    return writeIfAbsent.call(this, path, content);
  });
  await playRun();
  const failure = {
    step: 'silver.regions',
    error: 'storage is down',
    stack: expect.stringContaining('refuseCommit'),
    files: ['regions.csv'],
  };
  expect(await invoke('showStatus')).toMatchObject({ jsonBody: { runs: [{ status: 'failed', failures: [failure] }] } });
});

test('a run that cannot even reach its lake is logged as finished and failed', async () => {
  const { invoke, logs } = await loadApp({ FREIGHTLAKE_LAKE: '' });
  await replay({ runId: 'r1', trigger: 'timer' }, invoke);
  expect(logs.filter(({ event }) => event !== 'activity_failed')).toMatchObject([
    { event: 'step_failed', runId: 'r1', step: 'begin', error: expect.stringContaining('FREIGHTLAKE_LAKE') },
    { event: 'run_finished', runId: 'r1', status: 'failed' },
  ]);
});

test('upkeep that outgrows its turn goes on table by table, through a dead worker, and lets runs in', async () => {
  const { lake, invoke, playRun, logs } = await appOnFolder();
  const { storage } = lake.engine.lake;
  await lake.run({ 'drivers.csv': 'driver_id,driver_name\nA,Ada\n' });
  const strays = Array.from({ length: 1600 }, (_, i) => `${lake.folder}/bronze/driver_details/stray-${i}.parquet`);
  for (const path of strays) writeFileSync(path, '');

  // Each deletion takes a second, a fortnight from now.
  onTestFinished(() => void vi.useRealTimers());
  vi.setSystemTime(Date.now() + 14 * 86_400_000);
  const { storage: appsStorage } = await (await import('../../functions/host/app-lake.js')).appStorage();
  const realDelete = appsStorage.delete.bind(appsStorage);
  appsStorage.delete = (...args) => (vi.setSystemTime(Date.now() + 1000), realDelete(...args));

  await invoke('weeklyMaintenance');
  expect(logs.at(-1)).toMatchObject({ event: 'maintenance_fanned_out' });
  expect(strays.filter(existsSync)).toHaveLength(1100);

  const calls: Record<string, number> = {};
  const { error, waves } = await playRun(async (activity) => {
    const count = (calls[activity] = (calls[activity] ?? 0) + 1);
    if (activity === 'upkeepTables' && count === 2) throw new Error('The worker died.');
    if (activity === 'beginUpkeepTurn') expect(await tryLock(storage, 'a run')).toBe(true);
    if (activity === 'beginUpkeepTurn' && count > 1) await unlock(storage, 'a run');
  });
  expect(error).toBeUndefined();
  expect(strays.filter(existsSync)).toEqual([]);
  expect(Math.max(...waves.map((wave) => wave.length))).toBeGreaterThan(20);
  expect(calls).toMatchObject({ beginUpkeepTurn: 4, endUpkeepTurn: 3 });
  expect(logs.at(-1)).toMatchObject({
    event: 'maintenance_finished',
    report: {
      failures: [],
      tables: expect.arrayContaining([
        expect.objectContaining({ table: 'bronze.driver_details', filesVacuumed: 1600 }),
      ]),
    },
  });
});

test('bad stored settings fail the run at once, and are read anew by the next', async () => {
  const { lake, invoke, playRun } = await appOnFolder();
  const { storage, records } = lake.engine.lake;
  await storeSettings(storage, { timeZome: 'UTC' });
  await invoke('hourlySweep');
  expect((await playRun()).waves.flat().map(({ name }) => name)).toEqual(['beginRun', 'abortRun']);
  expect(await recentRuns(records)).toMatchObject([
    { status: 'failed', failures: [{ step: 'begin', error: expect.stringContaining('timeZome') }] },
  ]);

  await storeSettings(storage, {});
  await invoke('hourlySweep');
  expect((await playRun()).output).toMatchObject({ status: 'succeeded' });
});
