import { expect, test } from 'vitest';
import { storeSettings } from '../../../shared/catalog/settings/settings-file.js';
import { fleetLake } from '../../domains/fleet/support.js';
import { startHost } from './host.js';
import { filesIn, proxiedLake, whenIdle } from './lake.js';

const PUBLIC_EVENTS = '../shared/data/fleet';
const SETTINGS = { fleet: { fuelReadings: 'cumulative' } };
const BATCH_SIZE = 512;

// `func start` has no way to hand a batch to an Event Hub function without a hub.
const imitatesHub = process.env.FREIGHTLAKE_HOST_COMMAND?.includes('functions-rig');

test.runIf(imitatesHub)(
  'events in batches, with redeliveries, a bad body and a storage fault, give the same tables as their files',
  async () => {
    const files = filesIn(PUBLIC_EVENTS);
    const { lake, proxy, settings } = await proxiedLake();
    await lake.engine.lake.storage.prepare();
    await storeSettings(lake.engine.lake.storage, SETTINGS);
    const fromFiles = await fleetLake(SETTINGS);
    const [host] = await Promise.all([
      // The host needs the setting, but never connects.
      startHost({ ...settings, FREIGHTLAKE_EVENTS: 'Endpoint=sb://hub.invalid' }),
      fromFiles.run(files),
    ]);

    let writes = 0;
    // The storage SDK does not retry a 502, so it fails the function.
    proxy.intercept = ({ request, response, url }) =>
      request.method === 'PUT' &&
      decodeURIComponent(url.pathname).includes('/events/batches/') &&
      ++writes === 3 &&
      Boolean(response.writeHead(502).end());

    const events = Object.values(files).flatMap((file) => file.toString().trim().split('\n'));
    const partitions = [0, 1].map((partition) => events.filter((_event, i) => i % 2 === partition));
    partitions[0]!.splice(700, 0, 'not JSON');
    let deliveries = 0;
    async function deliver(partition: number, first: number, count: number) {
      const batch = partitions[partition]!.slice(first, first + count);
      await host.fire('captureEvents', { partitionId: String(partition), firstSequenceNumber: first, events: batch });
      deliveries++;
    }
    for (const partition of [0, 1]) {
      for (let first = 0; first < partitions[partition]!.length; first += BATCH_SIZE)
        await deliver(partition, first, BATCH_SIZE);
      await deliver(partition, 300, 600);
    }
    await host.fire('loadEvents');
    await host.waitFor('the events to reach bronze', async () => 'bronze.truck_telemetry' in (await lake.versions()));
    // These ranges have been gathered already.
    await deliver(0, 650, 100);
    await deliver(1, 0, 50);
    await host.fire('loadEvents');
    const runs = await whenIdle(host, lake);

    expect(writes).toBe(deliveries + 1);
    expect(host.events('run_requested').map(({ trigger }) => trigger)).toContain('events');
    expect(runs.filter(({ status }) => status !== 'succeeded')).toEqual([]);
    expect(runs.flatMap(({ warnings }) => warnings)).toEqual([expect.stringMatching(/^dead_letter_events: 1 of 1 /)]);
    const expected = await fromFiles.contents();
    expect(expected['gold.enriched_delivery_performance']).toHaveLength(1586);
    expect(await lake.contents()).toEqual(expected);
    expect(
      await lake.values(
        'select (select count(*) from bronze.fleet_events) + (select count(*) from bronze.truck_telemetry)',
      ),
    ).toEqual([[events.length]]);
    expect(await lake.values(`select rejection_reason, raw_payload ->> 'body' from bronze.rejected_records`)).toEqual([
      ['MALFORMED_JSON', 'not JSON'],
    ]);
  },
);
