import { readFile, rm, truncate, writeFile } from 'node:fs/promises';
import fc from 'fast-check';
import { describe, expect, it, vi } from 'vitest';
import { readTable } from '../../../shared/lake/delta/scan.js';
import { boundsOf, filesHolding } from '../../../shared/lake/delta/skipping.js';
import { literal } from '../../../shared/lake/sql/text.js';
import { AWKWARD_VALUES } from './awkward-values.js';
import { ids, testTable } from './test-table.js';

describe('writing', () => {
  it.each([
    ['sum(1)', 'HUGEINT.*BIGINT'],
    [`timestamp '2024-01-01'`, 'TIMESTAMP.*TIMESTAMPTZ'],
    ['1::uinteger', 'UINTEGER.*BIGINT'],
    ['[1.5]', 'Flatten'],
  ])('refuses %s, with the cure', async (value, message) => {
    const t = await testTable();
    await expect(t.write(`select ${value} as odd`)).rejects.toThrow(new RegExp(`odd of silver/things .*${message}`));
  });

  it.each(['null::varchar', `''`, `'infinity'::date`, '1.5'])('refuses %s as a partition value', async (value) => {
    const t = await testTable({ partitionBy: ['p'] });
    await expect(t.write(`select 1 as id, ${value} as p`)).rejects.toThrow('partitioned by p');
    expect(await t.storage.list('silver')).toEqual([]);
  });

  it('gives columns but no files for no rows', async () => {
    const t = await testTable();
    expect(await t.write(ids())).toEqual({ columns: [{ name: 'id', type: 'INTEGER' }], files: [] });
  });

  it('gives each value of the split column its own files', async () => {
    const t = await testTable({ partitionBy: ['p'] });
    const sql = `select i % 2 as p, 'in/' || i % 3 as _file from range(12) t(i)`;
    const { files } = await t.write(sql, { splitBy: '_file' });
    expect(files.map((file) => `${file.partition.p} ${file.min._file} ${file.max._file}`).sort()).toEqual(
      [0, 1].flatMap((p) => [0, 1, 2].map((n) => `${p} in/${n} in/${n}`)),
    );
  });

  it('writes more partitions than fit in memory at once', async () => {
    const t = await testTable({ partitionBy: ['p'], limits: { memoryMb: 60, threads: 1 } });
    const { files } = await t.append('select i as id, i % 300 as p from range(900) t(i)');
    expect(files).toHaveLength(300);
    expect(await t.query('select count(distinct id) as n from t where p = id % 300')).toEqual([{ n: 900 }]);
  });

  it("keeps statistics for 64 columns and for the engine's own", async () => {
    const t = await testTable();
    const names = Array.from({ length: 66 }, (_, i) => `c${i}`);
    const { files } = await t.write(`select ${[...names, '_row'].map((name) => `1 as ${name}`)}`);
    expect(Object.keys(files[0].min)).toEqual([...names.slice(0, 64), '_row']);
  });
});

describe('skipping', () => {
  it.each(Object.entries(AWKWARD_VALUES))('never loses a %s', async (type, values) => {
    const t = await testTable({ partitionBy: ['p'] });
    const typed = values.map((value) => `${literal(value)}::${type}`);
    // Each value alone in a file, and again beside the next one.
    const rows = typed.flatMap((value, i) => [`(${i}, ${value})`, `(${100 + i}, ${value})`, `(${99 + i}, ${value})`]);
    const snapshot = await t.append(`from (values ${rows}) t(p, v)`);
    for (const value of typed) {
      const files = await t.database.withSession((session) => filesHolding(session, snapshot, 'v', `select ${value}`));
      expect(await t.query(`select count(*) as n from t where v = ${value}`, { ...snapshot, files })).toEqual([
        { n: 3 },
      ]);
    }
  });

  it('gives no bound that a long text in another row group breaks', async () => {
    const t = await testTable();
    const { files } = await t.write(`select if(i = 130000, repeat('é', 300), 'a') as v from range(260000) t(i)`);
    expect(String(files[0].max.v ?? '\uffff') >= 'é'.repeat(300)).toBe(true);
  });

  it('rounds instants outwards and shortens long text', async () => {
    const t = await testTable();
    const { files } = await t.write(`select timestamptz '1969-12-31 23:59:59.999500' as t, repeat('a', 70) as v`);
    expect(boundsOf(files[0], 't')).toEqual({ min: '1969-12-31T23:59:59.999Z', max: '1970-01-01T00:00:00.000Z' });
    expect(boundsOf(files[0], 'v')).toEqual({ min: 'a'.repeat(64), max: `${'a'.repeat(63)}b` });
  });

  it('keeps exactly the files whose range holds a value, or is unknown', async () => {
    const t = await testTable();
    const layout = await t.append(ids(0));
    const range = fc.option(fc.tuple(fc.nat(50), fc.nat(8)));
    // Few ranges and many are tried in different ways.
    const fewOrMany = fc.oneof(fc.array(range), fc.array(range, { minLength: 25 }));
    const property = fc.asyncProperty(fewOrMany, fc.array(fc.nat(60)), async (ranges, values) => {
      const files = ranges.map((r) => ({
        ...layout.files[0],
        min: r ? { id: r[0] } : {},
        max: r ? { id: r[0] + r[1] } : {},
      }));
      const kept = await t.database.withSession((s) => filesHolding(s, { ...layout, files }, 'id', ids(...values)));
      const holds = ({ min, max }) => min.id === undefined || values.some((v) => v >= min.id && v <= max.id);
      expect(kept).toEqual(files.filter(holds));
    });
    await fc.assert(property, { seed: 3, numRuns: 30 });
  });
});

describe('scanning', () => {
  const PORTS = ['a b', 'x/y=z', "it's", '100%', 'NULL', 'é+😀', 'dot.', '__HIVE_DEFAULT_PARTITION__'];
  const portRows = `from (values ${PORTS.map((port, i) => `(${literal(port)}, ${i}, 'f', ${i % 2})`)}) t(port, id, filename, odd)`;
  const expected = PORTS.map((port, id) => ({ port, id, filename: 'f', odd: id % 2 }));

  it("gives back partition values, whatever they and the lake's own path hold", async () => {
    const t = await testTable({ partitionBy: ['odd', 'port'], folderName: `id=9/it's [a] lake` });
    await t.append(portRows);
    expect(await t.query('from t order by id')).toEqual(expected);
  });

  it('does not need the local copies to lie in partition folders', async () => {
    const t = await testTable({ partitionBy: ['odd', 'port'] });
    const { files } = await t.append(portRows);
    const localPaths = files.map((_, i) => t.localPath(`copy-${i}`));
    for (const [i, file] of files.entries()) await writeFile(localPaths[i], await readFile(t.localPath(file.path)));
    vi.spyOn(t.storage, 'pinLocally').mockResolvedValue({ localPaths, release: () => undefined });
    expect(await t.query('from t order by id')).toEqual(expected);
  });

  it('does not open the files that a partition filter rules out', async () => {
    const t = await testTable({ partitionBy: ['day'] });
    const { files } = await t.append(`select i as id, date '2024-01-01' + i::int as day from range(3) t(i)`);
    const other = files.find((file) => file.partition.day === '2024-01-01');
    await writeFile(t.localPath(other.path), Buffer.alloc(other.size));
    expect(await t.query(`select id from t where day > '2024-01-01' order by id`)).toEqual([{ id: 1 }, { id: 2 }]);
    await expect(t.readIds()).rejects.toThrow(other.path.split('/')[1]);
  });

  it('reads a column that is empty in some files, in all of them, or that older files lack', async () => {
    const t = await testTable();
    await t.append('select 1 as id, null::int as few, null::date as none');
    await t.append(`select 2 as id, 5 as few, null::date as none, 'x' as added`);
    const [first, second] = [
      { id: 1, few: null, none: null, added: null },
      { id: 2, few: 5, none: null, added: 'x' },
    ];
    const snapshot = await t.latest();
    expect(await t.query('from t order by id')).toEqual([first, second]);
    expect(await t.query('from t', { ...snapshot, files: snapshot.files.slice(0, 1) })).toEqual([first]);
    expect(await t.query('from t', { ...snapshot, files: snapshot.files.slice(1) })).toEqual([second]);
  });

  it('names a file that is cut short or missing', async () => {
    const t = await testTable();
    const [{ path }] = (await t.append(ids(1))).files;
    await truncate(t.localPath(path), 20);
    await expect(t.readIds()).rejects.toThrow(`silver/things/${path} is damaged`);
    await rm(t.localPath(path));
    await expect(t.readIds()).rejects.toThrow(`silver/things/${path} is missing`);
  });

  it('reads a table that does not exist as empty, with the declared columns', async () => {
    const t = await testTable();
    const columns = [{ name: 'cost', type: 'DECIMAL(18,2)' }];
    await t.database.withSession(async (session) => {
      const sql = await readTable(session, t.table, columns);
      expect([await session.describe(sql), await session.rows(sql)]).toEqual([columns, []]);
    });
  });
});
