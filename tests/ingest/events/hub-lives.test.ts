import fc from 'fast-check';
import { expect, test } from 'vitest';
import { captureBatch } from '../../../shared/ingest/events/captured.js';
import { gatherEvents } from '../../../shared/ingest/events/gather.js';
import { addEvent } from '../../../shared/ingest/events/hub-lives.js';
import { readJson } from '../../../shared/lake/storage/read-json.js';
import { fleetLake } from '../../domains/fleet/support.js';

const timeOf = (day, second) => new Date(Date.UTC(2026, 0, day, 0, 0, second)).toISOString();

test('over several lives of a hub, every event is new once, however it is redelivered', () => {
  const life = fc.record({ first: fc.nat(3), count: fc.integer({ min: 4, max: 9 }) });
  fc.assert(
    fc.property(fc.array(life, { minLength: 1, maxLength: 4 }), fc.infiniteStream(fc.nat()), (lives, picks) => {
      const known = { seen: {}, lives: {} };
      const delivered = [];
      for (const [day, { first, count }] of lives.entries()) {
        for (let number = first; number < first + count; number++) {
          // Events that were sent together share their time.
          delivered.push([number, timeOf(day + 1, number >> 1)]);
          expect(addEvent(known, 'hub/0', ...delivered.at(-1))).toBe(true);
          expect(addEvent(known, 'hub/0', ...delivered[picks.next().value % delivered.length])).toBe(false);
        }
      }
      expect(known.lives['hub/0']).toHaveLength(lives.length);
    }),
    { seed: 4 },
  );
});

test('a record without times, as version 0.1 wrote it, tells a new hub from a redelivery', async () => {
  const lake = await fleetLake();
  const { storage } = lake.engine.lake;
  const send = (partition, day, ...names) => {
    const events = names.map((name, i) => ({
      sequenceNumber: i,
      enqueuedAt: timeOf(day, i),
      body: Buffer.from(JSON.stringify({ driver_id: name, driver_name: name })),
    }));
    return captureBatch(storage, { hub: 'telemetry', partition, events });
  };
  await send('0', 2, 'A', 'B');
  await lake.run();
  // A partition that lags is gathered last, and not loaded yet.
  await send('1', 1, 'C');
  await gatherEvents(lake.engine);
  for (const { path } of await storage.list('control/events/gatherings')) {
    await storage.write(path, JSON.stringify({ ...(await readJson<object>(storage, path)), lives: undefined }));
  }

  await send('0', 2, 'A', 'B');
  await send('1', 1, 'C');
  // The same numbers and bodies, stamped anew.
  await send('0', 3, 'A', 'B');
  await send('1', 3, 'C');
  await send('0', 4, 'D', 'E', 'F');
  await send('0', 4, 'D', 'E');
  await send('0', 5, 'D', 'E');
  await lake.run();
  expect((await lake.values('select driver_id from bronze.driver_details order by 1')).join('')).toBe('ABCDEF');
});
