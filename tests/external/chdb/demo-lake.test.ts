import { join } from 'node:path';
import { afterAll, expect, it } from 'vitest';
import { writeSample } from '../../../shared/catalog/samples.js';
import { findLocalFiles } from '../../../shared/ingest/landing/local-files.js';
import { tableRoot } from '../../../shared/lake/lake.js';
import { identifier } from '../../../shared/lake/sql/text.js';
import { maintainLake } from '../../../shared/operate/maintenance/maintain-lake.js';
import { query } from '../../../shared/query/query.js';
import { runLocally } from '../../../shared/run/run-locally.js';
import { releasedLake } from '../../compatibility/released-lake.js';
import { passDays } from '../../lake/delta/test-table.js';
import { scratchFolder, testLake, type TestLake } from '../../support/lake.js';
import { Chdb } from './chdb.js';
import { expectSameCount, expectSameRows, type Subject } from './compare.js';

const chdb = new Chdb();
afterAll(() => chdb.close());

async function subjectsOf(lake: TestLake): Promise<Subject[]> {
  const subjects: Subject[] = [];
  for (const name of Object.keys(await lake.versions())) {
    subjects.push({
      folder: join(lake.folder, tableRoot(name)),
      columns: (await query(lake.engine, `from ${name} limit 0`)).columns,
      select: (list, rest) => lake.values(`select ${list} from ${name} ${rest}`),
    });
  }
  return subjects;
}

/** Filters one column of each type on its least and greatest value, which lie right on some file's bounds. */
async function expectSameAtBounds(subject: Subject) {
  const columns = [...new Map(subject.columns.toReversed().map((column) => [column.type, column])).values()];
  const ends = columns.map(({ name }) => `[min(${identifier(name)}), max(${identifier(name)})]::varchar[]`);
  const [bounds] = await subject.select(ends.join(', '), '');
  for (const [i, column] of columns.entries()) {
    const [min, max] = bounds[i] as (string | null)[];
    if (min === null || max === null) continue;
    await expectSameCount(chdb, subject, column, '<=', min);
    await expectSameCount(chdb, subject, column, '>=', max);
  }
}

it("reads every table of the demo's lake as query does, before and after upkeep", async () => {
  const lake = await testLake();
  const { catalog, lake: store } = lake.engine;
  const samples = scratchFolder();
  for (const domain of catalog.domains) {
    await writeSample(store.database, domain, { out: join(samples, `${domain.name}-sample`), seed: 42 });
  }
  const files = await findLocalFiles([samples]);
  expect((await runLocally(lake.engine, { landing: { files } })).failures).toEqual([]);
  expect(Object.keys(await lake.versions())).toEqual(expect.arrayContaining(catalog.models.map(({ name }) => name)));

  for (const subject of await subjectsOf(lake)) {
    await expectSameRows(chdb, subject);
    await expectSameAtBounds(subject);
  }

  // A rebuild gives every model a second version, and a month later upkeep leaves only a checkpoint of the first.
  await lake.rebuild();
  expect((await maintainLake(lake.engine)).failures).toEqual([]);
  passDays(31);
  expect((await maintainLake(lake.engine)).failures).toEqual([]);
  for (const { name } of catalog.models) expect(await store.table(name).log.read(0), name).toBeUndefined();

  for (const subject of await subjectsOf(lake)) await expectSameRows(chdb, subject);
});

it('reads silver and gold of a lake of format 1 as query does, once a run has migrated them', async () => {
  const { lake } = await releasedLake();
  await lake.run();
  // Bronze is not migrated, so query shows it with empty columns that its log lacks.
  const migrated = (await subjectsOf(lake)).filter(({ folder }) => /\/(silver|gold)\/\w+$/.test(folder));
  expect(migrated.length).toBeGreaterThan(50);
  for (const subject of migrated) await expectSameRows(chdb, subject);
});
