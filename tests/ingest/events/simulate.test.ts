import { Command } from 'commander';
import { afterEach, expect, test, vi } from 'vitest';
import { register } from '../../../cli/commands/simulate.js';
import { groupBy } from '../../../shared/base/batches.js';
import { UsageError } from '../../../shared/base/errors.js';
import { playFeed, type FeedEvent, type Pace } from '../../../shared/ingest/events/feed.js';
import { fleetLake } from '../../domains/fleet/support.js';
import { scratchFolder } from '../../support/lake.js';
import { startAmqpHub } from './amqp-hub.js';

afterEach(() => {
  vi.unstubAllEnvs();
  vi.restoreAllMocks();
});

async function simulate(lake: string, flags: string, env: Record<string, string> = {}) {
  const noHub = { FREIGHTLAKE_EVENTS: '', FREIGHTLAKE_EVENTS__fullyQualifiedNamespace: '', FREIGHTLAKE_EVENT_HUB: '' };
  for (const [name, value] of Object.entries({ ...noHub, ...env })) vi.stubEnv(name, value);
  const printed = vi.spyOn(console, 'log').mockImplementation(() => {});
  vi.spyOn(console, 'error').mockImplementation(() => {});
  const program = new Command().option('--lake <location>').exitOverride();
  register(program);
  await program.parseAsync(['simulate', '--lake', lake, ...flags.split(' ')], { from: 'user' });
  return printed.mock.calls.join('\n');
}

test("the producer SDK delivers every event, each delivery's in order under one partition key", async () => {
  const hub = await startAmqpHub({ maxMessageBytes: 2000 });
  const env = { FREIGHTLAKE_EVENTS: hub.connectionString, FREIGHTLAKE_EVENT_HUB: 'trucks' };
  expect(await simulate(scratchFolder(), '--count 120 --rate 120', env)).toContain(
    'Sent 120 events to the Event Hub trucks',
  );

  expect(new Set(hub.events.map(({ address }) => address))).toEqual(new Set(['trucks']));
  expect(Math.max(...hub.batchBytes)).toBeLessThanOrEqual(2000);
  const trips = groupBy(hub.events, ({ body }) => JSON.parse(body).delivery_id);
  expect(trips.size).toBe(10);
  for (const events of trips.values()) {
    expect(events.map(({ partitionKey }) => partitionKey)).toEqual(Array(12).fill(String(events[0]!.partitionKey)));
    const types = events.map(({ body }) => JSON.parse(body).event_type);
    expect(types).toEqual(['FleetEvent', ...Array(10).fill(undefined), 'FleetUpdateEvent']);
  }
});

test('a wrong key or connection string gives an error that does not quote the key', async () => {
  const { connectionString } = await startAmqpHub({ refuses: true });
  await expect(simulate(scratchFolder(), '--count 1', { FREIGHTLAKE_EVENTS: connectionString })).rejects.toThrow(
    /^Could not send to the Event Hub telemetry at 127\.0\.0\.1\S*: InvalidSignature$/,
  );
  await expect(simulate(scratchFolder(), '--count 1', { FREIGHTLAKE_EVENTS: 'not-a-secret' })).rejects.toThrow(
    new UsageError('FREIGHTLAKE_EVENTS is not an Event Hubs connection string, which starts "Endpoint=sb://".'),
  );
});

test('without a hub the feed goes to raw/, and a run makes whole deliveries of it', async () => {
  const lake = await fleetLake();
  expect(await simulate(lake.folder, '--count 240 --rate 240')).toContain('Sent 240 events to raw/');
  expect((await lake.run()).warnings).toEqual([]);
  expect(
    await lake.values(
      'select count(*), sum(reading_count), count(minutes_late) from gold.enriched_delivery_performance',
    ),
  ).toEqual([[20, 200, 20]]);
});

test("a feed sends a second's events at a time, until its count, its time or an interrupt", async () => {
  async function sizes(pace: Pace, afterSend = () => {}) {
    const sent: number[] = [];
    const endless = { next: async () => ({ value: { source: 's', key: 'k', body: '{}' } }) };
    const send = async (events: FeedEvent[]) => void (sent.push(events.length), afterSend());
    await playFeed(endless, { name: 'test', send, close: async () => {} }, pace);
    return sent;
  }
  const interrupted = new AbortController();
  expect(
    await Promise.all([
      sizes({ rate: 4, count: 5 }),
      sizes({ rate: 4, seconds: 1 }),
      sizes({ rate: 4, signal: interrupted.signal }, () => interrupted.abort()),
    ]),
  ).toEqual([[4, 1], [4], [4]]);
});
