import { expect, it } from 'vitest';
import { listFiles } from '../../../shared/operate/corrections/files.js';
import type { TestLake } from '../../support/lake.js';
import { cratesLake, load, withdraw } from '../../transform/corrections/crates.js';

const crates = (...ids: (string | number)[]) =>
  ['crate_id,packed', ...ids.map((id) => `${id},2026-03-01`), ''].join('\n');
const held = async (lake: TestLake) => (await lake.values('select crate_id from silver.crates order by 1')).join('');
const states = async (lake: TestLake) => (await listFiles(lake.engine)).map(({ state }) => state);

it('names --replace when a file comes again without some keys, and then withdraws its namesakes alone', async () => {
  const lake = await cratesLake();
  await load(lake, { 'a.csv': crates('A', 'B'), 'b.csv': crates('C') });
  const { warnings } = await load(lake, { 'a.csv': crates('a') }, { modifiedAt: 1 });
  expect(warnings).toEqual([expect.stringMatching(/a.csv lacks 1 key .* --replace/)]);

  await load(lake, { 'a.csv': 'nothing,known\n1,2\n' }, { replace: true });
  expect(await held(lake)).toBe('ABC');
  await load(lake, { 'a.csv': crates('a') }, { replace: true });
  expect(await held(lake)).toBe('AC');
  const { files } = await load(lake, { 'a.csv': crates('A', 'B') }, { replace: true });
  expect(files).toMatchObject([{ status: 'DUPLICATE', message: expect.stringContaining('withdrawn') }]);
  expect(await states(lake)).toEqual(['withdrawn', 'loaded', 'loaded', 'refused']);

  // Had the second a.csv never come, the first would stand.
  await withdraw(lake, 3);
  expect(await held(lake)).toBe('ABC');
  await withdraw(lake, 3, true);
  expect(await held(lake)).toBe('AC');
  // One that is withdrawn from the middle of a chain stays out.
  await load(lake, { 'a.csv': crates('D') }, { replace: true });
  await withdraw(lake, 3);
  expect(await held(lake)).toBe('CD');
  await withdraw(lake, (await listFiles(lake.engine)).at(-1).id);
  expect(await held(lake)).toBe('ABC');

  await load(lake, { 'a.csv': 'crate_id,packed,remark\nD,2026-03-01,new\n' }, { replace: true });
  expect(await held(lake)).toBe('CD');
  const history = await lake.engine.lake.table('silver.crates').history();
  expect(history.map(({ operation }) => operation)).not.toContain('RESTATE');
});

it("takes a snapshot's bytes again only after a different one, whatever the order", async () => {
  const lake = await cratesLake({ mappings: [{ files: 'all*', source: 'crates', mode: 'snapshot' }] });
  await load(lake, { 'all_2026-03-01.csv': crates('A', 'B'), 'all_2026-03-03.csv': crates('A', 'B') });
  expect(await states(lake)).toEqual(['loaded', 'duplicate']);
  await load(lake, { 'all_2026-03-02.csv': crates('A') });
  expect(await held(lake)).toBe('AB');

  await load(lake, { 'all.csv': crates('C') }, { modifiedAt: 1000 });
  await load(lake, { 'all.csv': crates() }, { modifiedAt: 2000 });
  expect(await held(lake)).toBe('');
  expect((await load(lake, { 'all.csv': crates('C') }, { modifiedAt: 1000 })).fileCounts.LOADED).toBe(0);
  const { balances } = await load(lake, { 'all.csv': crates('C') }, { modifiedAt: 3000 });
  expect(balances[0].fates).toMatchObject({ new: 1, repeated: 0 });
  expect(await held(lake)).toBe('C');
});

it('refuses a snapshot that would delete most of its table, until it is forced', async () => {
  const lake = await cratesLake({ mappings: [{ files: 'all*', source: 'crates', mode: 'snapshot' }] });
  await lake.drop({
    'all_2026-03-02.csv': crates(0, 1, 2, 3, 4, 5, 6, 7, 8, 9),
    'all_2026-03-03.csv': crates(0, 1, 2, 3),
  });
  const { files } = await lake.run();
  expect(files[0]).toMatchObject({
    status: 'REFUSED',
    message: expect.stringMatching(/delete 6 of the 10 rows.*--force/),
  });
  // An older one deletes nothing.
  expect((await load(lake, { 'all_2026-03-01.csv': crates(0) })).fileCounts.LOADED).toBe(1);
  expect(await held(lake)).toBe('0123456789');

  await load(lake, {}, { force: true });
  expect(await held(lake)).toBe('0123');
});
