import { describe, expect, it, vi } from 'vitest';
import { ids, testTable } from './test-table.js';

describe('a commit', () => {
  it('holds the fields that the protocol requires', async () => {
    const t = await testTable({ partitionBy: ['port'] });
    const { files } = await t.append(`select 1 as id, 'São Paulo/1' as port`, { progress: { source: 4 } });
    const [info, protocol, { metaData }, ...rest] = await t.actions(0);

    expect(info.commitInfo).toMatchObject({ operation: 'WRITE', timestamp: expect.any(Number) });
    expect(protocol).toEqual({ protocol: { minReaderVersion: 1, minWriterVersion: 2 } });
    expect(metaData).toMatchObject({
      format: { provider: 'parquet', options: {} },
      partitionColumns: ['port'],
      configuration: {},
      createdTime: expect.any(Number),
    });
    expect(JSON.parse(metaData.schemaString).fields).toEqual([
      { name: 'id', type: 'integer', nullable: true, metadata: {} },
      { name: 'port', type: 'string', nullable: true, metadata: {} },
    ]);
    expect(rest).toContainEqual({ txn: { appId: 'source', version: 4 } });
    expect(rest.at(-1).add).toEqual({
      path: expect.stringMatching(/^port=S%25C3%25A3o%2520Paulo%252F1\/part-.*\.parquet$/),
      partitionValues: { port: 'São Paulo/1' },
      size: (await t.storage.stat(`silver/things/${files[0].path}`)).size,
      modificationTime: expect.any(Number),
      dataChange: true,
      stats: '{"numRecords":1,"minValues":{"id":1},"maxValues":{"id":1},"nullCount":{"id":0}}',
    });
  });

  it('lets exactly one of several racing writers win', async () => {
    const t = await testTable();
    const base = await t.append(ids(0));
    const changes = await Promise.all([1, 2, 3, 4].map((id) => t.change(ids(id))));
    const results = await Promise.all(changes.map((change) => t.reopen().commit(base, change)));
    const winners = results.flatMap(({ outcome }, i) => (outcome === 'committed' ? i + 1 : []));
    expect(winners).toHaveLength(1);
    expect(await t.readIds()).toEqual([0, ...winners]);
  });

  it.each([
    ['reports a failure', () => Promise.reject(new Error('timed out'))],
    ['collides with its own retry', () => Promise.resolve(false)],
  ])('is recognised when the write lands but %s', async (_, answer) => {
    const t = await testTable();
    const write = t.storage.writeIfAbsent.bind(t.storage);
    vi.spyOn(t.storage, 'writeIfAbsent').mockImplementation((path, content) => write(path, content).then(answer));
    expect((await t.append(ids(1))).version).toBe(0);
  });

  it('fails, and publishes nothing, when the write does not land', async () => {
    const t = await testTable();
    vi.spyOn(t.storage, 'writeIfAbsent').mockRejectedValue(new Error('throttled'));
    await expect(t.append(ids(1))).rejects.toThrow('throttled');
    expect(await t.table.snapshot()).toBeUndefined();
  });

  it('conflicts when its base belongs to a table that was dropped', async () => {
    const t = await testTable();
    const base = await t.append(ids(1));
    await t.storage.deleteFolder(t.table.root);
    await t.reopen().commit(undefined, await t.change(ids(2)));
    expect(await t.table.commit(base, await t.change(ids(3)))).toEqual({ outcome: 'conflicted' });
    expect(await t.readIds(await t.latest())).toEqual([2]);
  });

  it('moves the data version only when rows or columns change', async () => {
    const t = await testTable();
    await t.append(ids(1), { progress: { a: 1, b: 1 } });
    expect(await t.append(ids(), { progress: { a: 2 } })).toMatchObject({ version: 1, dataVersion: 0 });
    expect(await t.replace(ids(1), { dataChange: false })).toMatchObject({ version: 2, dataVersion: 0 });
    const widened = await t.append(`select 1 as id, 'x' as note where false`);
    expect(widened.dataVersion).toBe(3);
    expect(widened.progress).toEqual({ a: 2, b: 1 });
  });

  it('adds columns, which older files read as null', async () => {
    const t = await testTable();
    await t.append(ids(1));
    await t.append(`select 'x' as note, 2 as id`);
    expect(await t.query('from t order by id')).toEqual([
      { note: null, id: 1 },
      { note: 'x', id: 2 },
    ]);
  });

  it('changes types or partitioning only when it replaces every file', async () => {
    const t = await testTable();
    const { tableId } = await t.append('select 1 as id, 2 as p');
    await expect(t.append(`select 'a' as id, 2 as p`)).rejects.toThrow('drop or retype column id');
    await expect(t.append('select 1 as id, 2 as p', { partitionBy: ['p'] })).rejects.toThrow('partitioning');
    expect(await t.replace(`select 'a' as id, 2 as p`, { partitionBy: ['p'] })).toMatchObject({ tableId });
    expect(await t.query('from t')).toEqual([{ id: 'a', p: 2 }]);
  });

  it('refuses to remove a file that the table does not hold, or to record a fraction as progress', async () => {
    const t = await testTable();
    await t.append(ids(1));
    await expect(t.append(ids(), { remove: (await t.write(ids(2))).files })).rejects.toThrow('not one of its files');
    await expect(t.append(ids(), { progress: { a: 0.5 } })).rejects.toThrow('whole number');
  });

  it('keeps one zero-row file in an empty table, and shows it to no caller', async () => {
    const t = await testTable({ partitionBy: ['day'] });
    const row = `select 1 as id, date '2024-03-01' as day`;
    const stored = async () => [...(await t.reopen().state()).files.values()].map((file) => file.rows);

    expect((await t.append(`${row} where false`)).files).toEqual([]);
    await t.append(`${row} where false`);
    expect(await stored()).toEqual([0]);
    const filled = await t.append(row);
    expect(await stored()).toEqual([1]);
    expect(await t.table.changesSince(0, filled)).toEqual({ added: filled.files, removed: [] });
    expect((await t.replace(`${row} where false`)).files).toEqual([]);
    expect(await stored()).toEqual([0]);
  });
});

describe('a table that another tool has changed', () => {
  async function withAction(action) {
    const t = await testTable();
    await t.append(ids(1));
    const { metaData } = await t.table.state();
    await t.storage.write(t.table.log.commitPath(1), JSON.stringify(action(metaData)));
    return t;
  }

  it.each([
    [{ minReaderVersion: 2, minWriterVersion: 5 }, 'columnMapping'],
    [{ minReaderVersion: 3, minWriterVersion: 7, readerFeatures: ['deletionVectors'] }, 'deletionVectors'],
  ])('is refused by name and feature if it needs a newer reader', async (protocol, feature) => {
    const t = await withAction(() => ({ protocol }));
    await expect(t.table.snapshot()).rejects.toThrow(new RegExp(`silver/things needs .*${feature}`));
  });

  it('can be read but not written if it needs a newer writer', async () => {
    const t = await withAction(() => ({ protocol: { minReaderVersion: 1, minWriterVersion: 3 } }));
    expect(await t.readIds()).toEqual([1]);
    await expect(t.append(ids(2))).rejects.toThrow(/silver\/things needs .*checkConstraints/);
  });

  it('keeps its append-only rule', async () => {
    const t = await withAction((old) => ({ metaData: { ...old, configuration: { 'delta.appendOnly': 'true' } } }));
    await t.append(ids(2));
    await expect(t.replace(ids(3))).rejects.toThrow('delta.appendOnly');
  });

  it('takes no rows if it has invariants', async () => {
    const t = await withAction((old) => ({
      metaData: { ...old, schemaString: old.schemaString.replace('"nullable":true', '"nullable":false') },
    }));
    await expect(t.append(ids(2))).rejects.toThrow('invariants on column id');
  });

  it('shows the rows that tool added as a change', async () => {
    const t = await testTable();
    await t.append(ids(1));
    await t.append(ids(2));
    const add = (await t.actions(1)).find((action) => action.add);
    await t.storage.write(t.table.log.commitPath(1), JSON.stringify(add));
    const snapshot = await t.latest();
    expect(await t.table.changesSince(0, snapshot)).toEqual({ added: [snapshot.files[1]], removed: [] });
  });
});
