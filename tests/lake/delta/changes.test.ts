import fc from 'fast-check';
import { expect, it } from 'vitest';
import { compact } from '../../../shared/operate/maintenance/compact.js';
import { restoreTable } from '../../../shared/operate/maintenance/restore.js';
import { ids, testTable } from './test-table.js';

it('nets out a file that came and went, and gives a removed file its statistics', async () => {
  const t = await testTable();
  await t.append(ids(1, 5));
  await t.replace(ids(2));
  const last = await t.replace(ids(3));
  expect(await t.table.changesSince(0, last)).toMatchObject({
    added: last.files,
    removed: [{ rows: 2, min: { id: 1 }, max: { id: 5 } }],
  });
  expect(await t.table.changesSince(2, last)).toEqual({ added: [], removed: [] });
});

it('needs none of the commits that changed no rows', async () => {
  const t = await testTable();
  await t.appendEach(2);
  await compact(t.table);
  const last = await t.append(ids(9));
  await t.storage.delete(t.table.log.commitPath(2));
  expect(await t.table.changesSince(1, last)).toEqual({ added: [last.files[1]], removed: [] });
});

it('is unknown once a commit or a file is gone, the schema is replaced, or the version is not of this table', async () => {
  const t = await testTable();
  const first = await t.append(ids(1));
  const second = await t.replace(ids(2));
  const third = await t.append(ids(3));
  await t.storage.delete(`${t.table.root}/${first.files[0].path}`);
  expect(await t.table.changesSince(0, second)).toBeUndefined();
  expect(await t.table.changesSince(9, second)).toBeUndefined();
  expect(await t.table.changesSince(2, await t.replace(`select 'a' as id`))).toBeUndefined();
  expect(await t.table.changesSince(1, third)).toBeDefined();
  await t.storage.delete(t.table.log.commitPath(2));
  expect(await t.table.changesSince(1, third)).toBeUndefined();
});

it('turns the rows of any version into the latest rows, through compactions and restores', async () => {
  const step = fc.tuple(fc.constantFrom('append', 'append', 'drop', 'compact', 'restore'), fc.nat(20));
  const property = fc.asyncProperty(fc.array(step, { minLength: 6, maxLength: 9 }), async (steps) => {
    const t = await testTable();
    const versions = [await t.append(ids(100))];
    for (const [i, [kind, pick]] of steps.entries()) {
      const { files, version } = await t.latest();
      if (kind === 'append') await t.append(ids(i));
      if (kind === 'drop') await t.append(ids(), { remove: files.slice(pick % files.length).slice(0, 1) });
      if (kind === 'compact') await compact(t.table);
      if (kind === 'restore') await restoreTable(t.table, pick % (version + 1));
      versions.push(await t.latest());
    }
    const last = versions.at(-1);
    const rows = (...files) => t.readIds({ ...last, files: files.flat() });
    for (const old of versions) {
      const { added, removed } = await t.table.changesSince(old.dataVersion, last);
      expect(await rows(old.files, added)).toEqual(await rows(last.files, removed));
    }
  });
  await fc.assert(property, { seed: 7, numRuns: 10 });
});
