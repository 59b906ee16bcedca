import { afterEach, expect, onTestFinished, test, vi } from 'vitest';
import { decodeBatch, waitingBatches } from '../../../shared/ingest/events/captured.js';
import { scratchFolder } from '../../support/lake.js';

type Registration = { handler: (input: unknown, context: object) => Promise<void> };
const host = vi.hoisted(() => ({ functions: new Map<string, Registration>(), requestRun: vi.fn() }));
vi.mock('@azure/functions', () => {
  const register = (name: string, options: Registration) => host.functions.set(name, options);
  return { app: { eventHub: register, timer: register } };
});
vi.mock('../../../functions/run/request-run.js', () => ({ DURABLE_CLIENT: {}, requestRun: host.requestRun }));
afterEach(() => vi.unstubAllEnvs());

async function load(env: Record<string, string>) {
  vi.stubEnv('FREIGHTLAKE_LAKE', scratchFolder());
  vi.resetModules();
  host.functions.clear();
  (await import('../../../functions/event-hub.js')).registerEventHub(env);
  return host.functions;
}

test('the functions are registered only with a hub, and retry for ever', async () => {
  expect((await load({ FREIGHTLAKE_EVENT_HUB: 'trucks', FREIGHTLAKE_EVENTS: '' })).size).toBe(0);
  expect(
    (await load({ FREIGHTLAKE_EVENTS__fullyQualifiedNamespace: 'hub.invalid' })).get('captureEvents'),
  ).toMatchObject({
    connection: 'FREIGHTLAKE_EVENTS',
    eventHubName: 'telemetry',
    consumerGroup: '$Default',
    dataType: 'binary',
    retry: { maxRetryCount: -1 },
  });
  const own = { FREIGHTLAKE_EVENTS: 'Endpoint=sb://hub.invalid;EntityPath=vans', FREIGHTLAKE_CONSUMER_GROUP: 'lake' };
  expect((await load(own)).get('captureEvents')).toMatchObject({ eventHubName: 'vans', consumerGroup: 'lake' });
});

test('a batch is stored byte for byte before the trigger returns, and only then does the timer ask for a run', async () => {
  const functions = await load({ FREIGHTLAKE_EVENTS: 'Endpoint=sb://hub.invalid' });
  const { storage } = await (await import('../../../functions/host/app-lake.js')).appStorage();
  const tick = () => functions.get('loadEvents')!.handler({}, {});
  const triggerMetadata = {
    partitionContext: { partitionId: '3' },
    sequenceNumberArray: [7, 8],
    enqueuedTimeUtcArray: ['2026-01-01T10:00:00.1234567', '2026-01-01T15:30:01+05:30'],
  };
  const deliver = (messages: unknown[]) =>
    functions.get('captureEvents')!.handler(messages, { triggerMetadata, log() {} });
  const binary = Buffer.from([0xff, 0x0a, 0]);

  vi.spyOn(storage, 'write').mockRejectedValueOnce(new Error('The lake is down.'));
  await expect(deliver([binary, 'text'])).rejects.toThrow('The lake is down.');
  await expect(deliver(['1', '2', '3'])).rejects.toThrow('described fewer events');
  await tick();
  expect(host.requestRun).not.toHaveBeenCalled();

  await deliver([binary, 'text']);
  const [stored] = await waitingBatches(storage);
  expect(decodeBatch((await storage.read(stored!.path))!)).toEqual({
    hub: 'telemetry',
    partition: '3',
    events: [
      { sequenceNumber: 7, enqueuedAt: '2026-01-01T10:00:00.123Z', body: binary },
      { sequenceNumber: 8, enqueuedAt: '2026-01-01T10:00:01.000Z', body: Buffer.from('text') },
    ],
  });
  await tick();
  expect(host.requestRun).toHaveBeenCalledExactlyOnceWith({}, 'events', { batches: 1 });
});

test('sequence numbers may come as halves, and a setting lets events wait for one another', async () => {
  const env = { FREIGHTLAKE_EVENTS: 'Endpoint=sb://hub.invalid', FREIGHTLAKE_EVENT_MINUTES: '15' };
  const functions = await load(env);
  const { storage } = await (await import('../../../functions/host/app-lake.js')).appStorage();
  const deliver = (sequenceNumberArray: unknown[]) => {
    const enqueuedTimeUtcArray = sequenceNumberArray.map(() => '2026-01-01T10:00:00');
    const triggerMetadata = { partitionContext: { partitionId: '0' }, sequenceNumberArray, enqueuedTimeUtcArray };
    return functions.get('captureEvents')!.handler(enqueuedTimeUtcArray, { triggerMetadata, log() {} });
  };
  await expect(deliver([{ low: 1, high: 2 ** 30 }])).rejects.toThrow();
  await deliver([{ low: 2251, high: 0, unsigned: false }, { low: -1, high: 0 }, { low: 5, high: 1 }, '4294967302']);
  const [stored] = await waitingBatches(storage);
  const { events } = decodeBatch((await storage.read(stored!.path))!)!;
  expect(events.map((event) => event.sequenceNumber)).toEqual([2251, 4294967295, 4294967301, 4294967302]);

  onTestFinished(() => void vi.useRealTimers());
  host.requestRun.mockClear();
  const runsAfter = async (minutes: number) => {
    vi.setSystemTime(stored!.modifiedAt + minutes * 60_000);
    await functions.get('loadEvents')!.handler({}, {});
    return host.requestRun.mock.calls.length;
  };
  expect([await runsAfter(1), await runsAfter(13.9), await runsAfter(14.1)]).toEqual([0, 0, 1]);
  env.FREIGHTLAKE_EVENT_MINUTES = 'soon';
  await expect(runsAfter(15)).rejects.toThrow('from 1 to 60');
});
