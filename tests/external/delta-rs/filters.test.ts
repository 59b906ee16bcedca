import { readFile, writeFile } from 'node:fs/promises';
import { expect, it } from 'vitest';
import { literal } from '../../../shared/lake/sql/text.js';
import { checkpoint } from '../../../shared/operate/maintenance/clean-log.js';
import { releasedLake } from '../../compatibility/released-lake.js';
import { AWKWARD_VALUES } from '../../lake/delta/awkward-values.js';
import { testTable } from '../../lake/delta/test-table.js';
import { deltaRs } from './delta-rs.js';

/** For each value of v, how many rows a filter finds through the log's statistics, and how many there are. */
const FOUND_AND_PRESENT = `
dataset = table.to_pyarrow_dataset()
rows = dataset.to_table()
v = ds.field('v')
values = [value for value in rows['v'].unique() if value.is_valid and value.as_py() == value.as_py()]
filters = [v.is_null()] + [f for value in values for f in (v == value, v <= value, v > value)]
result = {
  'rows': rows.num_rows,
  'found': {str(f): dataset.to_table(filter=f).num_rows for f in filters},
  'present': {str(f): rows.filter(f).num_rows for f in filters},
}`;

it.each(Object.entries(AWKWARD_VALUES))(
  'a filter finds every %s, alone in a file or beside others',
  async (type, values) => {
    const t = await testTable({ partitionBy: ['p'] });
    const rows = [...values, null].flatMap((value, i) =>
      [i, 100 + i, 99 + i, 200].map((p) => `(${p}, 1, ${literal(value)}::${type})`),
    );
    await t.append(`from (values ${rows}) t(p, id, v)`);
    const answer = deltaRs(t.localPath(), FOUND_AND_PRESENT);
    expect(answer.rows).toBe(rows.length);
    expect(answer.found).toEqual(answer.present);
  },
);

it('reads a file that carries a key filter', async () => {
  const t = await testTable();
  await t.appendIndexed('select md5(i::varchar) as id, i from range(3000) t(i)');
  const script = `result = table.to_pyarrow_dataset().to_table(filter=ds.field('i') >= 1000).num_rows`;
  expect(deltaRs(t.localPath(), script)).toBe(2000);
});

it('finds the shipments of a lake of format 1 in their new partitions', async () => {
  const { lake, rowCounts } = await releasedLake();
  await lake.run();
  const script = `result = [table.metadata().partition_columns, sorted(table.to_pyarrow_table()['shipment_id'].to_pylist())]`;
  const ids = (await lake.values('select shipment_id from silver.shipments order by 1')).flat();
  expect(ids).toHaveLength(rowCounts['silver.shipments']);
  expect(deltaRs(`${lake.folder}/silver/shipments`, script)).toEqual([['shipment_month'], ids]);
});

it('does skip files on the statistics, half-width katakana included', async () => {
  const t = await testTable();
  await t.append(`select unnest(['ﾔﾏﾄ運輸', 'Northway']) as v`);
  await t.append(`select unnest(['Alder', 'Birch']) as v`);
  const files = (name) => `len(list(table.to_pyarrow_dataset().get_fragments(ds.field('v') == '${name}')))`;
  expect(deltaRs(t.localPath(), `result = [${files('ﾔﾏﾄ運輸')}, ${files('ﾗｲﾝ')}]`)).toEqual([1, 0]);
});

it('misses rows where only some columns have bounds, until upkeep writes a checkpoint', async () => {
  const t = await testTable();
  await t.append(`select 1 as id, unnest(['😀', 'Northway']) as v`);
  const commit = t.localPath('_delta_log/00000000000000000000.json');
  const partial = { numRecords: 2, minValues: { id: 1 }, maxValues: { id: 1 }, nullCount: { id: 0, v: 0 } };
  const stats = `"stats":${JSON.stringify(JSON.stringify(partial))}}}`;
  await writeFile(commit, (await readFile(commit, 'utf8')).replace(/"stats":.*/, stats));
  const script = `result = table.to_pyarrow_table(filters=[('v', '=', 'Northway')]).num_rows`;
  expect(deltaRs(t.localPath(), script)).toBe(0);
  await checkpoint(t.reopen());
  expect(deltaRs(t.localPath(), script)).toBe(1);
});
