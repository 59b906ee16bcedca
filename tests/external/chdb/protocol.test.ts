import { writeFile } from 'node:fs/promises';
import { afterAll, expect, it } from 'vitest';
import { literal } from '../../../shared/lake/sql/text.js';
import { cleanLog } from '../../../shared/operate/maintenance/clean-log.js';
import { compact } from '../../../shared/operate/maintenance/compact.js';
import { restoreTable } from '../../../shared/operate/maintenance/restore.js';
import { vacuum } from '../../../shared/operate/maintenance/vacuum.js';
import { AWKWARD_VALUES } from '../../lake/delta/awkward-values.js';
import { ids, passDays, testTable } from '../../lake/delta/test-table.js';
import { Chdb, chdbText } from './chdb.js';
import { expectSameCount, expectSameRows, type Subject } from './compare.js';

const chdb = new Chdb();
afterAll(() => chdb.close());

async function subjectOf(t, version?: number): Promise<Subject> {
  const snapshot = await (version === undefined ? t.latest() : t.table.snapshotAt({ version }));
  const select = async (list, rest) => (await t.query(`select ${list} from t ${rest}`, snapshot)).map(Object.values);
  return { folder: t.localPath(), columns: snapshot.columns, select, version };
}

it.each(Object.entries(AWKWARD_VALUES))('reads and filters awkward values of %s', async (type, values) => {
  const t = await testTable({ partitionBy: ['p'] });
  const rows = [...values, null].map((value, i) => `(${i}, ${literal(value)}::${type})`);
  await t.append(`from (values ${rows}) t(p, v)`);
  const subject = await subjectOf(t);
  expect(await expectSameRows(chdb, subject)).toBe(values.length + 1);
  // To ClickHouse, unlike DuckDB, NaN does not equal itself.
  for (const value of values.filter((value) => value !== 'nan')) {
    for (const operator of ['=', '<=']) await expectSameCount(chdb, subject, subject.columns[1], operator, value);
  }
});

it('does skip files on the statistics, so the filters above put them to the test', async () => {
  const t = await testTable();
  await t.appendEach(2);
  const [first] = (await t.latest()).files;
  await writeFile(t.localPath(first.path), Buffer.alloc(first.size));
  const from = `select sum(id)::Int32 from deltaLakeLocal(${chdbText(t.localPath())})`;
  expect(chdb.rows(`${from} where id = 1`)).toEqual([[1]]);
  expect(() => chdb.rows(from)).toThrow();
});

it('reads and filters a file that carries a key filter', async () => {
  const t = await testTable();
  await t.appendIndexed('select md5(i::varchar) as id, i from range(3000) t(i)');
  const subject = await subjectOf(t);
  expect(await expectSameRows(chdb, subject)).toBe(3000);
  await expectSameCount(chdb, subject, subject.columns[0], '<=', '8');
});

it('reads partition values that need escaping', async () => {
  const t = await testTable({ partitionBy: ['port'] });
  await t.append(`select 1 as id, unnest(['a b', 'x/y=z', 'it''s', '100%', 'é+😀', 'dot.']) as port`);
  expect(await expectSameRows(chdb, await subjectOf(t))).toBe(6);
});

it('reads every version of a life of changes, and what upkeep leaves of it', async () => {
  const t = await testTable({ partitionBy: ['day'] });
  const rows = (...values) => `select id, date '2024-01-01' + id % 2 as day from (${ids(...values)})`;
  await t.append(rows());
  for (let id = 0; id < 9; id++) await t.append(rows(id));
  await t.append(`select *, 'added' as note from (${rows(9)})`);
  await compact(t.table, { cluster: ['id', 'note'] });
  await t.replace(rows());
  await restoreTable(t.table, 11);

  const counts = [];
  for (let version = 0; version <= 13; version++) counts.push(await expectSameRows(chdb, await subjectOf(t, version)));
  expect(counts).toEqual([0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 10, 0, 10]);

  passDays(31);
  expect((await vacuum(t.table)).files).toBe(12);
  expect(await cleanLog(t.table)).toBe(14);
  expect(await expectSameRows(chdb, await subjectOf(t))).toBe(10);
});
