import fc from 'fast-check';
import { expect, test } from 'vitest';
import { groupBy } from '../../../shared/base/batches.js';
import { replayRejects } from '../../../shared/operate/rejects/replay.js';
import { parcelLake, send, versionsIn, type Update } from './support.js';

const RUNS = 4;
const SEEDED = { seed: 5, numRuns: 1, endOnFailure: true };

const history = fc.uniqueArray(
  fc.record({
    minute: fc.nat(40),
    status: fc.constantFrom('A', 'B', 'C'),
    place: fc.constantFrom('x', 'y', 'z'),
    // An update may be sent again in a later run.
    runs: fc.uniqueArray(fc.nat(RUNS - 1), { minLength: 1, maxLength: 2 }),
    position: fc.nat(),
  }),
  { selector: ({ minute }) => minute, minLength: 1, maxLength: 12, size: 'max' },
);

/** Runs cost far more than rows, so one case is 200 histories, shuffled together over the same runs. */
const batches = fc.array(history, { minLength: 200, maxLength: 200 }).map((histories) => {
  const all = histories.flatMap((updates, n) => updates.map((update) => ({ ...update, id: `P${100 + n}` })));
  all.sort((a, b) => a.position - b.position);
  return Array.from({ length: RUNS }, (_, run): Update[] => all.filter(({ runs }) => runs.includes(run)));
});

function sortedHistory(updates: Update[]) {
  const versions: Update[] = [];
  for (const update of updates.toSorted((a, b) => a.minute - b.minute)) {
    const current = versions.at(-1);
    if (current?.status === update.status) current.place = update.place;
    else versions.push({ ...update });
  }
  return versions;
}

function expectedVersions(updates: Update[]) {
  return [...groupBy(updates, ({ id }) => id)]
    .sort(([a], [b]) => a.localeCompare(b))
    .flatMap(([id, own]) =>
      sortedHistory(own).map(({ status, place, minute }, i, all) => [
        id,
        i + 1,
        status,
        place,
        minute,
        all[i + 1]?.minute ?? null,
        !all[i + 1],
      ]),
    );
}

/** The rule for late updates, applied one run after the other. */
function judge(runs: Update[][]) {
  const [applied, held] = [new Set<Update>(), new Set<Update>()];
  for (const run of runs) {
    const before = groupBy([...applied], ({ id }) => id);
    for (const update of run.filter((each) => !applied.has(each) && !held.has(each))) {
      const versions = sortedHistory(before.get(update.id) ?? []);
      const isOlder = update.minute < (versions.at(-1)?.minute ?? 0);
      const isShown = versions.findLast(({ minute }) => minute <= update.minute)?.status === update.status;
      (isOlder && !isShown ? held : applied).add(update);
    }
  }
  return { applied: [...applied], held: [...held] };
}

test('spliced, updates in any order of arrival give the sorted history, with no gap or overlap', () =>
  fc.assert(
    fc.asyncProperty(batches, async (runs) => {
      const lake = await parcelLake('splice');
      for (const updates of runs) await send(lake, updates);
      expect(await versionsIn(lake)).toEqual(expectedVersions(runs.flat()));
      expect(await lake.values('from bronze.rejected_records')).toEqual([]);
    }),
    SEEDED,
  ));

test('held, exactly the late updates stay out, also after a rebuild, until a replay gives the sorted history', () =>
  fc.assert(
    fc.asyncProperty(batches, async (runs) => {
      const lake = await parcelLake('hold');
      for (const updates of runs) await send(lake, updates);
      const { applied, held } = judge(runs);
      expect(held.length).toBeGreaterThan(100);
      expect(await versionsIn(lake)).toEqual(expectedVersions(applied));
      await lake.rebuild();
      expect(await versionsIn(lake)).toEqual(expectedVersions(applied));

      const { spliced } = await replayRejects(lake.engine, { run: () => lake.run() });
      expect(spliced).toHaveLength(held.length);
      expect(await versionsIn(lake)).toEqual(expectedVersions(runs.flat()));
    }),
    SEEDED,
  ));
