import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import type { Engine } from '../../../shared/catalog/engine.js';
import { gatherEvents, waitingEvents } from '../../../shared/ingest/events/gather.js';
import { addSequenceNumber, type SequenceRanges } from '../../../shared/ingest/events/sequence-ranges.js';
import { fleetLake, reading } from '../../domains/fleet/support.js';
import { capture, landedEvents, landedFiles } from './support.js';

/** Delivers a range of a stream in which each event is always the same, and every fifth is bad. */
async function deliver(engine: Engine, hub: string, partition: string, first: number, count: number) {
  const numbers = Array.from({ length: count }, (_, i) => first + i);
  const bodies = numbers.map((number) => (number % 5 === 4 ? 'not JSON' : reading('D1', number)));
  await capture(engine, partition, first, bodies, hub);
  return numbers.map((number) => `${hub}/${partition}/${number}`);
}

async function emptied({ lake: { storage } }: Engine) {
  for (const folder of ['control/events', 'control/landing']) await storage.deleteFolder(folder);
}

test('sequence ranges answer as a set does, and stay merged', () => {
  fc.assert(
    fc.property(fc.array(fc.nat(30), { size: 'medium' }), (numbers) => {
      const seen: SequenceRanges = {};
      const set = new Set<number>();
      for (const number of numbers) {
        expect(addSequenceNumber(seen, 'hub/0', number)).toBe(!set.has(number));
        set.add(number);
      }
      expect(seen['hub/0'] ?? []).toHaveLength([...set].filter((number) => !set.has(number - 1)).length);
    }),
    { seed: 1 },
  );
});

test('any ranges, redelivered in any order and gathered by rivals, land each event once', async () => {
  const { engine } = await fleetLake();
  const delivery = fc.tuple(
    fc.constantFrom('a', 'b'),
    fc.constantFrom('0', '1'),
    fc.nat(12),
    fc.integer({ min: 1, max: 8 }),
    fc.nat(2),
  );
  await fc.assert(
    fc.asyncProperty(fc.array(delivery, { minLength: 4, maxLength: 10 }), async (deliveries) => {
      await emptied(engine);
      const expected = new Set<string>();
      const gatherers = [];
      for (const [hub, partition, first, count, rivals] of deliveries) {
        for (const id of await deliver(engine, hub, partition, first, count)) expected.add(id);
        for (let i = 0; i < rivals; i++) gatherers.push(gatherEvents(engine));
      }
      await Promise.all(gatherers);
      await gatherEvents(engine);
      expect(await landedEvents(engine)).toEqual([...expected].sort());
      expect(await waitingEvents(engine)).toEqual([]);
    }),
    { seed: 2, numRuns: 12, endOnFailure: true },
  );
});

test.each([
  ['new batches', true],
  ['nothing', false],
])('a crash before any one write or delete, followed by %s, loses and doubles nothing', async (_what, isFollowed) => {
  const { engine } = await fleetLake();
  const { storage } = engine.lake;
  let changesLeft = Infinity;
  for (const method of ['write', 'writeIfAbsent', 'delete'] as const) {
    const real = storage[method].bind(storage) as (...args: unknown[]) => Promise<never>;
    const mortal = async (...args: unknown[]) =>
      changesLeft-- > 0 ? real(...args) : Promise.reject(new Error('killed'));
    vi.spyOn(storage, method).mockImplementation(mortal);
  }

  let crashes = 0;
  for (let hasCrashed = true; hasCrashed; crashes += Number(hasCrashed)) {
    await emptied(engine);
    await storage.deleteFolder('bronze/_originals');
    const expected = await deliver(engine, 'a', '0', 0, 3);
    await gatherEvents(engine);
    expected.push(...(await deliver(engine, 'a', '0', 2, 4)), ...(await deliver(engine, 'a', '1', 0, 2)));
    changesLeft = crashes;
    hasCrashed = await gatherEvents(engine).then(
      () => false,
      () => true,
    );
    changesLeft = Infinity;
    if (isFollowed) expected.push(...(await deliver(engine, 'a', '0', 1, 7)));
    await gatherEvents(engine);
    expect(await landedEvents(engine)).toEqual([...new Set(expected)].sort());
    expect(await waitingEvents(engine)).toEqual([]);
  }
  expect(crashes).toBeGreaterThanOrEqual(8);
});

test('a backlog is gathered in parts of bounded size', async () => {
  const { engine } = await fleetLake();
  const heavy = (minute: number) => reading('D1', minute, { alert_type: 'x'.repeat(900_000) });
  for (let first = 0; first < 24; first += 4) await capture(engine, '0', first, [0, 1, 2, 3].map(heavy));
  expect(await waitingEvents(engine)).toEqual([
    { name: 'control/events/batches/telemetry/0', since: expect.any(String) },
  ]);
  await gatherEvents(engine);
  expect((await landedFiles(engine)).map((lines) => lines.length)).toEqual([16, 8]);
});
