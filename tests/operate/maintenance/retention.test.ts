import { utimes } from 'node:fs/promises';
import { describe, expect, it, vi } from 'vitest';
import { checkpoint, cleanLog } from '../../../shared/operate/maintenance/clean-log.js';
import { restoreTable } from '../../../shared/operate/maintenance/restore.js';
import { vacuum } from '../../../shared/operate/maintenance/vacuum.js';
import { ids, passDays, testTable } from '../../lake/delta/test-table.js';

describe('vacuum', () => {
  it('goes by when a file left the table, not by its age', async () => {
    const t = await testTable({ partitionBy: ['_day'] });
    const [{ size }] = (await t.append('select 1 as id, 1 as _day')).files;
    passDays(20);
    await t.replace('select 2 as id, 1 as _day');
    passDays(6);
    expect((await vacuum(t.table)).files).toBe(0);
    expect(await t.readIds(await t.table.snapshotAt({ version: 0 }))).toEqual([1]);
    passDays(2);
    expect(await vacuum(t.table)).toEqual({ files: 1, bytes: size });
    expect(await t.readIds()).toEqual([2]);
  });

  it('keeps a longer retention although the checkpoint has dropped the tombstone', async () => {
    const t = await testTable();
    await t.append(ids(1));
    passDays(20);
    await t.replace(ids(2));
    passDays(10);
    await checkpoint(t.table);
    expect((await vacuum(t.reopen(), 14)).files).toBe(0);
    expect((await vacuum(t.reopen(), 7)).files).toBe(1);
  });

  it("deletes a dead writer's files, and spares a running writer's and whatever is not data", async () => {
    const t = await testTable();
    const base = await t.append(ids());
    await t.write(ids(1));
    await t.storage.write(`${t.table.root}/notes.txt`, 'mine');
    await t.storage.write(`${t.table.root}/_kept/old.parquet`, 'mine');
    passDays(8);
    const running = await t.change(ids(2));
    await utimes(t.localPath(running.add[0].path), new Date(), new Date());

    expect((await vacuum(t.table)).files).toBe(1);
    await t.table.commit(base, running);
    expect(await t.readIds()).toEqual([2]);
  });

  it('deletes nothing from a table whose log is lost', async () => {
    const t = await testTable();
    await t.append(ids(1));
    await t.storage.deleteFolder(t.table.log.folder);
    passDays(8);
    expect((await vacuum(t.table)).files).toBe(0);
  });

  it.each([0, 0.5, -1, NaN])('refuses a retention of %d days', async (days) => {
    await expect(vacuum((await testTable()).table, days)).rejects.toThrow('at least 1 day');
  });
});

describe('log clean-up', () => {
  async function agedTable() {
    const t = await testTable();
    await t.appendEach(13);
    passDays(20);
    await t.append(ids(13), { progress: { input: 3 } });
    passDays(11);
    return t;
  }

  it('keeps every version that was current in the last 30 days', async () => {
    const t = await agedTable();
    const before = await t.latest();
    expect(await cleanLog(t.table)).toBe(13);
    const { commits, checkpoints } = await t.table.log.list();
    expect([commits, checkpoints].map((files) => files.map((file) => file.version))).toEqual([[12, 13], [12]]);
    expect(await t.reopen().snapshot()).toEqual(before);
    expect((await t.table.snapshotAt({ time: new Date(Date.now() - 30 * 86_400_000) })).version).toBe(12);
    expect(await cleanLog(t.table)).toBe(0);
  });

  it('leaves a readable table wherever it is cut short', async () => {
    const t = await agedTable();
    const before = await t.latest();
    const remove = t.storage.delete.bind(t.storage);
    vi.spyOn(t.storage, 'delete').mockImplementation((path) =>
      remove(path).then(() => Promise.reject(new Error('cut'))),
    );
    for (let cuts = 0; cuts < 13; cuts++) {
      await expect(cleanLog(t.reopen())).rejects.toThrow('cut');
      expect(await t.reopen().snapshot()).toEqual(before);
    }
    expect(await cleanLog(t.reopen())).toBe(0);
  });

  it('deletes nothing if the checkpoint cannot be written', async () => {
    const t = await agedTable();
    vi.spyOn(t.storage, 'moveIn').mockRejectedValue(new Error('disk full'));
    await expect(cleanLog(t.table)).rejects.toThrow('disk full');
    expect((await t.table.log.list()).commits).toHaveLength(14);
  });
});

describe('restore', () => {
  it('brings back files, schema and progress as a new version', async () => {
    const t = await testTable();
    const first = await t.append(ids(1), { progress: { a: 1 } });
    await t.append(`select 2 as id, 'x' as note`, { progress: { a: 2, b: 5 } });
    expect(await restoreTable(t.table, 0)).toEqual({ ...first, version: 2, dataVersion: 2, progress: { a: 1, b: -1 } });
    await restoreTable(t.table, 1);
    expect(await t.query('from t order by id')).toEqual([
      { id: 1, note: null },
      { id: 2, note: 'x' },
    ]);
  });

  it('refuses a version whose files were vacuumed', async () => {
    const t = await testTable();
    await t.append(ids(1));
    await t.replace(ids(2));
    passDays(8);
    await vacuum(t.table);
    await expect(restoreTable(t.table, 0)).rejects.toThrow('1 of its files have been vacuumed');
    expect((await t.latest()).version).toBe(1);
  });
});
