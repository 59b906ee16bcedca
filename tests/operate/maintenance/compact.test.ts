import { expect, it, vi } from 'vitest';
import { compact } from '../../../shared/operate/maintenance/compact.js';
import { ids, testTable } from '../../lake/delta/test-table.js';

const NOTHING = { filesRemoved: 0, filesAdded: 0 };

it('merges within partitions, and changes neither rows, progress nor data version', async () => {
  const t = await testTable({ partitionBy: ['p'] });
  await t.append('select i as id, i % 3 as p from range(6) t(i)', { progress: { input: 4 } });
  await t.append(`select i as id, i % 2 as p, 'new' as note from range(6, 12) t(i)`);
  const before = await t.query('from t order by id');

  expect(await compact(t.table)).toEqual({ filesRemoved: 4, filesAdded: 2 });
  expect(await t.query('from t order by id')).toEqual(before);
  expect(await t.latest()).toMatchObject({ version: 2, dataVersion: 1, progress: { input: 4 } });
  expect((await t.actions(2)).flatMap(({ add, remove }) => (add ?? remove)?.dataChange ?? [])).toEqual(
    Array(6).fill(false),
  );
  expect(await compact(t.table)).toEqual(NOTHING);
  expect((await t.latest()).version).toBe(2);
});

it('bounds its batches and leaves large files alone', async () => {
  const t = await testTable();
  await t.append(ids(100, 101, 102));
  await t.appendEach(8);
  await compact(t.table, { limits: { rows: 4 } });
  expect((await t.latest()).files.map((file) => [file.min.id, file.max.id])).toEqual([
    [100, 102],
    [0, 3],
    [4, 7],
  ]);
});

it('sorts by one key, nulls included', async () => {
  const t = await testTable();
  await t.append(ids(5, 1, 3));
  await t.append('select unnest([4, null, 1]) as id');
  await compact(t.table, { cluster: ['id'] });
  expect((await t.query('from t')).map((row) => row.id)).toEqual([1, 1, 3, 4, 5, null]);
});

it('Z-orders a large file by several keys into files that are narrow on each, once', async () => {
  const t = await testTable();
  await t.append(`select i % 16 as x, chr(97 + (i // 16)::int) as y from range(256) t(i) order by hash(i)`);
  const options = { cluster: ['x', 'y'], limits: { rows: 64, rowGroup: 10 } };
  await compact(t.table, options);
  expect((await t.latest()).files.map(({ rows, min, max }) => `${rows}: ${min.x}-${max.x} ${min.y}-${max.y}`)).toEqual([
    '64: 0-7 a-h',
    '64: 0-7 i-p',
    '64: 8-15 a-h',
    '64: 8-15 i-p',
  ]);
  expect(await compact(t.table, options)).toEqual(NOTHING);
});

it('names a cluster key that is not a column', async () => {
  const t = await testTable();
  await t.append(ids(1));
  await expect(compact(t.table, { cluster: ['nope'] })).rejects.toThrow('no column named nope');
});

it.each([
  ['keeps the rows that a rival appends', 'append', [0, 1, 9], 2],
  ['does not bring back the rows that a rival replaces', 'replace', [9], 1],
])('%s', async (_, rival, expected, files) => {
  const t = await testTable();
  await t.appendEach(2);
  const write = t.storage.writeIfAbsent.bind(t.storage);
  vi.spyOn(t.storage, 'writeIfAbsent').mockImplementationOnce(async (path, content) => {
    await t[rival](ids(9));
    return write(path, content);
  });
  await compact(t.reopen());
  expect(await t.readIds()).toEqual(expected);
  expect((await t.latest()).files).toHaveLength(files);
});
