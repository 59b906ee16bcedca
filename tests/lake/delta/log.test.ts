import { describe, expect, it, vi } from 'vitest';
import { copyPath } from '../../../shared/lake/delta/checkpoint-copy.js';
import { literal } from '../../../shared/lake/sql/text.js';
import { ids, passDays, testTable } from './test-table.js';

describe('checkpoints', () => {
  it('stand in for every earlier commit', async () => {
    const t = await testTable({ partitionBy: ['p'] });
    for (let id = 0; id < 12; id++) {
      await (id === 5 ? t.replace : t.append)(`select ${id} as id, 'a b' as p`, { progress: { [`k${id}`]: id } });
    }
    const before = await t.table.state();
    for (let version = 0; version < 10; version++) await t.storage.delete(t.table.log.commitPath(version));

    expect(await t.reopen().state()).toEqual(before);
    expect(String(await t.storage.read(t.table.log.hintPath))).toBe('{"version":10,"size":25}');
    await t.storage.write(copyPath(t.table.log), 'damaged');
    expect(await t.reopen().state()).toEqual(before);
    await t.storage.delete(t.table.log.hintPath);
    expect(await t.reopen().state()).toEqual(before);
  });

  it('hold one action per row, in the types of the protocol', async () => {
    const t = await testTable();
    await t.appendEach(11);
    const file = literal(t.localPath('_delta_log/00000000000000000010.checkpoint.parquet'));
    const rows = await t.database.withSession((session) =>
      session.rows(`select distinct typeof(protocol.minReaderVersion) as reader, typeof(add.size) as size,
        typeof(add.partitionValues) as map,
        list_count([protocol::varchar, metaData::varchar, txn::varchar, add::varchar, remove::varchar]) as actions
        from read_parquet(${file})`),
    );
    expect(rows).toEqual([{ reader: 'INTEGER', size: 'BIGINT', map: 'MAP(VARCHAR, VARCHAR)', actions: 1 }]);
  });

  it('spare a new reader the earlier commits, a listing and a query', async () => {
    const t = await testTable();
    await t.appendEach(12);
    const [read, list] = [vi.spyOn(t.storage, 'read'), vi.spyOn(t.storage, 'list')];
    const session = vi.spyOn(t.database, 'openSession');
    await t.reopen().snapshot();
    expect(session).not.toHaveBeenCalled();
    const commits = read.mock.calls.flatMap(([path]) => /(\d+)\.json$/.exec(path)?.[1] ?? []).map(Number);
    expect(commits).toEqual([11, 12]);
    expect(list).not.toHaveBeenCalled();
  });

  it('cannot fail a commit', async () => {
    const t = await testTable();
    await t.appendEach(10);
    const [base, change] = [await t.latest(), await t.change(ids(10))];
    vi.spyOn(t.storage, 'moveIn').mockRejectedValue(new Error('disk full'));
    expect((await t.table.commit(base, change)).outcome).toBe('committed');
    expect(await t.readIds()).toHaveLength(11);
  });

  it('are passed over when damaged, and named if nothing can stand in', async () => {
    const t = await testTable();
    await t.appendEach(12);
    await t.storage.write(t.table.log.checkpointPath(10), 'this is not a Parquet file');
    expect(await t.readIds()).toHaveLength(12);
    await t.storage.delete(t.table.log.commitPath(0));
    await expect(t.reopen().snapshot()).rejects.toThrow('10.checkpoint.parquet is unusable');
  });
});

describe('the latest snapshot', () => {
  it("follows another writer's commits, under concurrent calls", async () => {
    const t = await testTable();
    const reader = t.reopen();
    expect(await reader.snapshot()).toBeUndefined();
    await t.append(ids(1));
    await reader.snapshot();
    const expected = await t.append(ids(2));
    expect(await Promise.all([reader.snapshot(), reader.snapshot()])).toEqual([expected, expected]);
  });

  it('is right after the commits that follow the cached one were cleaned away', async () => {
    const t = await testTable();
    const reader = t.reopen();
    await t.append(ids(0));
    await reader.snapshot();
    await t.appendEach(11);
    for (let version = 0; version < 10; version++) await t.storage.delete(t.table.log.commitPath(version));
    expect((await reader.snapshot()).version).toBe(11);
  });

  it('is right after the table was dropped and made again', async () => {
    const t = await testTable();
    const reader = t.reopen();
    await t.append(ids(7));
    await reader.snapshot();
    await t.storage.deleteFolder(t.table.root);
    await t.appendEach(2);
    expect(await reader.snapshot()).toEqual(await t.latest());
  });

  it.each([1, 11])('is refused if commit %i is missing from the middle of the log', async (version) => {
    const t = await testTable();
    await t.appendEach(version + 2);
    await t.storage.delete(t.table.log.commitPath(version));
    await expect(t.reopen().snapshot()).rejects.toThrow(`${version}.json is missing`);
  });

  it.each(['', '{"add":'])('is refused if a commit holds %j', async (content) => {
    const t = await testTable();
    await t.appendEach(2);
    await t.storage.write(t.table.log.commitPath(1), content);
    await expect(t.table.snapshot()).rejects.toThrow('01.json is not JSON');
  });
});

describe('time travel', () => {
  it('finds a version by number or by time', async () => {
    const t = await testTable();
    const times = [];
    for (const id of [0, 1, 2]) {
      passDays(1);
      times.push(Date.now());
      await t.append(ids(id));
    }
    const versionAt = async (time) => (await t.table.snapshotAt({ time: new Date(time) }))?.version;
    expect(await t.readIds(await t.table.snapshotAt({ version: 1 }))).toEqual([0, 1]);
    expect(await Promise.all(times.map(versionAt))).toEqual([0, 1, 2]);
    expect(await Promise.all(times.map((time) => versionAt(time - 1)))).toEqual([undefined, 0, 1]);
  });

  it('says which versions there are', async () => {
    const t = await testTable();
    await expect(t.table.snapshotAt({ version: 0 })).rejects.toThrow('never been written');
    await t.appendEach(12);
    await t.storage.delete(t.table.log.commitPath(0));
    await expect(t.table.snapshotAt({ version: 12 })).rejects.toThrow(
      'has no version 12. Its versions run from 10 to 11',
    );
    await expect(t.table.snapshotAt({ version: 9 })).rejects.toThrow('no longer keeps version 9');
    await expect(t.table.snapshotAt({ time: new Date(0) })).rejects.toThrow('no longer kept');
  });

  it('lists the history, newest first', async () => {
    const t = await testTable();
    await t.append(ids(1, 2));
    await t.replace(ids(1, 2, 3), { operation: 'MERGE', details: { run: 'r1' } });
    await t.replace(ids(1, 2, 3), { dataChange: false });
    expect(await t.table.history()).toMatchObject([
      { version: 2, rowsAdded: 0, rowsRemoved: 0, filesAdded: 1, filesRemoved: 1 },
      { version: 1, operation: 'MERGE', details: { run: 'r1' }, rowsAdded: 3, rowsRemoved: 2 },
      { version: 0, rowsAdded: 2, filesAdded: 1, filesRemoved: 0 },
    ]);
  });
});
