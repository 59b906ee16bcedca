import fc from 'fast-check';
import { expect } from 'vitest';
import type { TestLake } from '../../support/lake.js';
import { cratesLake, load, withdraw } from './crates.js';
import { expectedCrates, type Cells, type SentFile } from './reference.js';

/** Each key has a story of its own, so one lake tries many. */
const KEYS = Array.from({ length: 30 }, (_each, i) => `k${i}`);
const maybe = <T>(...values: T[]) => fc.constantFrom<T | null>(null, ...values);
const VALUES = {
  packed: fc.constantFrom(null, ...Array(6).fill('2026-01-01'), ...Array(6).fill('2026-02-01')),
  gross: maybe(5, 6, 7, 9),
  tare: maybe(1, 1, 2, 6),
  colour: maybe('red', 'blue'),
  updated_at: maybe(null, 1, 2, 3),
  created_ts: maybe(1, 2),
  is_deleted: maybe(false, false, false, false, true),
};
const OPTIONAL = Object.keys(VALUES).slice(1);

const file = fc
  .record({
    date: fc.option(fc.integer({ min: 1, max: 4 }), { freq: 3 }),
    mode: fc.constantFrom('merge', 'merge', 'merge', 'update', 'snapshot'),
    columns: fc.oneof(fc.constant(['gross', 'tare', 'colour']), fc.constant(OPTIONAL), fc.subarray(OPTIONAL)),
    startsRun: fc.constantFrom(true, true, false),
  })
  .chain(({ columns, ...rest }) => {
    const names = rest.mode === 'update' ? columns : ['packed', ...columns];
    const row = fc.record({
      crate_id: fc.constantFrom(...KEYS, ...KEYS.map((key) => key.toUpperCase())),
      ...Object.fromEntries(names.map((name) => [name, VALUES[name]])),
    });
    const size = rest.mode === 'snapshot' ? 50 : 20;
    return fc.array(row, { minLength: size, maxLength: size + 10 }).map((rows) => ({ ...rest, rows: rows as Cells[] }));
  });

const story = fc.record({
  files: fc.array(file, { minLength: 6, maxLength: 7 }),
  // Dates that rise let the engine leave a key's past unread, and others make it read that.
  isInOrder: fc.boolean(),
  withdrawn: fc.nat(4),
  // Small units make several waves and contests.
  unitRows: fc.constantFrom(500_000, 500_000, 500_000, 150, 30),
});

function csvOf({ rows }: SentFile, arrival: number) {
  const names = Object.keys(rows[0]);
  const text = (name: string, value: Cells[string]) =>
    value !== null && /_(at|ts)$/.test(name) ? `2026-01-01 0${value}:00` : value;
  // The last column keeps any two files from being the same.
  return [[...names, 'note'], ...rows.map((row) => [...names.map((name) => text(name, row[name])), arrival])].join(
    '\n',
  );
}

const crates = (lake: TestLake) =>
  lake.values('select crate_id, packed, gross, tare, colour from silver.crates order by 1');

const everything = async (lake: TestLake) => ({
  crates: await lake.values('select * exclude (_arrival) from silver.crates order by 1'),
  open: await lake.values(`
    select source_file, source_row, rejection_reason from bronze.rejected_records
    where reprocessing_status = 'PENDING' order by all`),
  counts: await lake.values(`
    select target_count, duplicate_count, rejected_count, deleted_count from ops.dq_metrics order by checked_at desc limit 1`),
});

/**
 * Sends files of every kind, withdraws one on the way, and holds each state against the reference and a rebuild.
 * `isThorough` also builds the lake that never had the file, and puts the file back.
 */
export function tellStories(numRuns: number, isThorough: boolean) {
  const property = fc.asyncProperty(fc.noShrink(story), async ({ files, isInOrder, withdrawn, unitRows }) => {
    let run = 0;
    const sent = files.map(({ startsRun, date, ...rest }, i): SentFile => {
      // Every story has an undated file after a dated one.
      const given = i === 0 ? (date ?? 2) : i === 3 ? null : date;
      const day = isInOrder && given !== null ? 1 + Math.floor(i / 1.5) : given;
      return {
        ...rest,
        date: day,
        run: (run += Number(startsRun || i === 3)),
        name: `${rest.mode}_f${i}${day ? `_2026-03-0${day}` : ''}.csv`,
      };
    });
    const mappings = ['update', 'snapshot'].map((mode) => ({ files: `${mode}_*`, source: 'crates', mode }));
    const send = (lake: TestLake, some: SentFile[]) =>
      load(lake, Object.fromEntries(some.map((each) => [each.name, csvOf(each, sent.indexOf(each))])), {
        source: 'crates',
        force: true,
      });

    const lake = await cratesLake({ mappings, engine: { unitRows } });
    const mistake = sent[withdrawn];
    let held: SentFile[] = [];
    for (const turn of new Set(sent.map((each) => each.run))) {
      const batch = sent.filter((each) => each.run === turn);
      await send(lake, batch);
      held.push(...batch);
      expect(await crates(lake), `after run ${turn}`).toEqual(expectedCrates(held));
      if (!batch.includes(sent[5])) continue;
      await withdraw(lake, mistake.name);
      held = held.filter((each) => each !== mistake);
      expect(await crates(lake), 'after the withdrawal').toEqual(expectedCrates(held));
    }
    const reached = await everything(lake);
    if (isThorough) {
      const innocent = await cratesLake({ mappings });
      for (const turn of new Set(held.map((each) => each.run)))
        await send(
          innocent,
          held.filter((each) => each.run === turn),
        );
      expect(await everything(innocent), 'without the file').toEqual(reached);
      await withdraw(lake, mistake.name, true);
      expect(await crates(lake), 'after the undo').toEqual(expectedCrates(sent));
    }
    const before = isThorough ? await everything(lake) : reached;
    await lake.rebuild();
    expect(await everything(lake), 'after a rebuild').toEqual(before);
  });
  return fc.assert(property, {
    seed: Number(process.env.SEED ?? 2026),
    numRuns: Number(process.env.RUNS ?? numRuns),
    endOnFailure: true,
    unbiased: true,
  });
}
