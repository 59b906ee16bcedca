import { expect, test } from 'vitest';
import { shipments } from '../../../domains/shipments/index.js';
import { fleetLake, plan, reading, update } from '../../domains/fleet/support.js';
import { testLake } from '../../support/lake.js';
import { capture } from './support.js';

test("many batches of several kinds make one version of each table, in the hub's order", async () => {
  const lake = await fleetLake();
  const { engine } = lake;
  await capture(engine, '0', 3, [update('D1', 'Completed'), { driver_id: 'A', driver_name: 'Zoë' }]);
  await capture(engine, '1', 2, [update('D1', 'In Transit')]);
  await capture(engine, '0', 0, [
    `\uFEFF${JSON.stringify(plan('D1', { driver_id: 'A' }), null, 2)}`,
    [reading('D1', 1, { fuel_used: 5 }), reading('D1', 2, { fuel_used: 2 })],
    '{"delivery_id": 12345678901234567890, "delivery_status": "Scheduled"}\n{"delivery_id": 1.50, "delivery_status": "New"}',
  ]);
  expect((await lake.run()).warnings).toEqual([]);

  expect(
    await lake.values(
      'select delivery_id, delivery_status, driver_name, total_fuel_used_liters from gold.enriched_delivery_performance order by 1',
    ),
  ).toEqual([
    ['1.50', 'NEW', null, null],
    ['12345678901234567890', 'SCHEDULED', null, null],
    ['D1', 'COMPLETED', 'Zoë', 7],
  ]);
  expect(
    await lake.values(
      'select eventhub_name, eventhub_partition, eventhub_sequence_number, eventhub_enqueued_time from bronze.driver_details',
    ),
  ).toEqual([['telemetry', '0', '4', '2026-01-01T00:00:04.000Z']]);
  const versions = await lake.versions();
  expect(versions).toMatchObject({ 'bronze.fleet_events': 0, 'gold.enriched_delivery_performance': 0 });

  await capture(engine, '1', 2, [update('D1', 'In Transit')]);
  await lake.run();
  expect(await lake.versions()).toEqual(versions);
});

test('each bad event is rejected with its body, and holds up no other', async () => {
  const lake = await fleetLake({ limits: { maxRowBytes: 10_000, maxColumns: 20, maxJsonDepth: 3 } });
  const { storage } = lake.engine.lake;
  const keys = (prefix: string, count: number) =>
    Object.fromEntries(Array.from({ length: count }, (_, i) => [prefix + i, i]));
  const huge = JSON.stringify(plan('X', { note: 'x'.repeat(10_000) }));
  const bad = [
    ['{"delivery_id": "X", ', 'MALFORMED_JSON'],
    ['hello', 'MALFORMED_JSON'],
    ['[]', 'MALFORMED_JSON'],
    [JSON.stringify([plan('X'), 7]), 'MALFORMED_JSON'],
    ['{}', 'SCHEMA_VALIDATION_FAILED'],
    ['{"weather": "fine"}', 'SCHEMA_VALIDATION_FAILED'],
    [JSON.stringify(plan('X', { deep: [[[1]]] })), 'SCHEMA_VALIDATION_FAILED'],
    [JSON.stringify(plan('X', keys('k', 14))), 'SCHEMA_VALIDATION_FAILED'],
  ];
  await capture(lake.engine, '0', 0, [
    ...bad.map(([body]) => body!),
    '',
    Buffer.from([0xff, 0xfe, 0]),
    huge,
    plan(' '),
    // Each is within the limit of columns, but one file of both would not be.
    plan('D1', keys('a', 10)),
    plan('D2', keys('b', 10)),
    plan('D3', { pickup_time: '03/04/2026 08:00' }),
  ]);
  await storage.write('control/events/batches/telemetry/0/stray', 'stray');
  const { files } = await lake.run();

  const rejected = (
    await lake.values('select raw_payload, rejection_reason from bronze.rejected_records order by arrival, source_row')
  )
    .map(([payload, reason]) => ({ ...JSON.parse(payload), reason }))
    .sort((a, b) => (a.eventhub_sequence_number ?? 99) - (b.eventhub_sequence_number ?? 99));
  expect(rejected).toMatchObject([
    ...bad.map(([body, reason]) => ({ body, reason })),
    { reason: 'MALFORMED_JSON' },
    { body_base64: '//4A', reason: 'MALFORMED_JSON' },
    { dead_letter_detail: expect.stringContaining('limits.maxRowBytes') },
    { reason: 'NULL_CRITICAL_FIELD' },
    { body: 'stray' },
  ]);
  expect(String(await storage.read(rejected[10].body_path))).toBe(huge);
  const deliveries = () =>
    lake.values('select delivery_id, delivery_date from gold.enriched_delivery_performance order by 1');
  expect((await deliveries()).map(([id]) => id)).toEqual(['D1', 'D2']);

  // The event whose date could be read both ways waits in a file of its own until the settings tell.
  expect(files.filter(({ status }) => status === 'REFUSED')).toMatchObject([
    { message: expect.stringContaining('dateOrder') },
  ]);
  await lake.configure({ dateOrder: 'DMY' });
  await lake.run();
  expect((await deliveries()).at(-1)).toEqual(['D3', '2026-04-03']);
});

test('where no domain takes dead letters, their file is kept and reported as refused', async () => {
  const lake = await testLake({}, { domains: [{ ...shipments, folder: new URL('no-models/', import.meta.url) }] });
  await capture(lake.engine, '0', 0, ['hello', { region_id: 'R1', region_name: 'North' }]);
  expect((await lake.run()).files).toMatchObject([
    { status: 'REFUSED', name: expect.stringContaining('dead_letter') },
    { status: 'LOADED', source: 'regions', rows: 1 },
  ]);
});
