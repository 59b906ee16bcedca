import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fleet } from '../../../domains/fleet/index.js';
import { groupBy } from '../../../shared/base/batches.js';
import { writeSample } from '../../../shared/catalog/samples.js';
import { scratchFolder, type TestLake } from '../../support/lake.js';
import { fleetLake } from './support.js';

async function sampleFiles({ engine }: TestLake, seed: number) {
  const out = scratchFolder();
  await writeSample(engine.lake.database, fleet, { out, seed, days: 40, rows: 605 });
  return Object.fromEntries(readdirSync(out).map((name) => [name, readFileSync(join(out, name), 'utf8')]));
}

/** These files are undated, so an event's `_rank` within its delivery is its place in the order of arrival. */
async function contentsOf(lake: TestLake) {
  const contents = await lake.contents();
  const events = contents['silver.fleet_events']!.map((row) => row.replace(/,"_rank":\d+/, ''));
  return { ...contents, 'silver.fleet_events': events.sort() };
}

test('the sample has the rows asked for, and follows its seed alone', async () => {
  const lake = await fleetLake();
  const files = await sampleFiles(lake, 1);
  expect(files['truck_telemetry.jsonl']!.trim().split('\n')).toHaveLength(605);
  expect(await sampleFiles(lake, 1)).toEqual(files);
  expect((await sampleFiles(lake, 2))['fleet_events.jsonl']).not.toEqual(files['fleet_events.jsonl']);
});

test('events in any order, over any runs, and some twice, give the same tables', async () => {
  const whole = await fleetLake();
  const files = await sampleFiles(whole, 1);
  expect((await whole.run(files)).warnings).toEqual([]);
  const expected = await contentsOf(whole);
  expect(expected['gold.enriched_delivery_performance']).toHaveLength(62);

  // An event is a piece of its own, and a reference file comes whole.
  const pieces = Object.entries(files).flatMap(([name, text]) =>
    (name.endsWith('.jsonl') ? text.split(/(?<=\n)/) : [text]).map((piece) => ({ name, piece })),
  );
  const RUNS = [0, 1, 2];
  const exactly = { minLength: pieces.length, maxLength: pieces.length };
  const arrivals = fc.tuple(
    fc.shuffledSubarray(pieces, exactly),
    fc.array(fc.subarray(RUNS, { minLength: 1, maxLength: 2 }), exactly),
  );
  await fc.assert(
    fc.asyncProperty(arrivals, async ([shuffled, runsOf]) => {
      const lake = await fleetLake();
      for (const run of RUNS) {
        const own = groupBy(
          shuffled.filter((_piece, i) => runsOf[i]!.includes(run)),
          ({ name }) => name,
        );
        await lake.run(
          Object.fromEntries([...own].map(([name, all]) => [name, all.map(({ piece }) => piece).join('')])),
        );
      }
      expect(await contentsOf(lake)).toEqual(expected);
    }),
    { seed: 5, numRuns: Number(process.env.RUNS ?? 1), endOnFailure: true },
  );
});
