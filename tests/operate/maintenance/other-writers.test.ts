import { expect, test } from 'vitest';
import { toLines } from '../../../shared/lake/delta/log.js';
import { checkpoint } from '../../../shared/operate/maintenance/clean-log.js';
import { maintainLake } from '../../../shared/operate/maintenance/maintain-lake.js';
import { rollBack } from '../../../shared/operate/maintenance/table-versions.js';
import { testLake } from '../../support/lake.js';
import { DEPOTS, parcels, parcelsLake } from '../../support/parcels.js';

const SPARK = { commitInfo: { engineInfo: 'Apache-Spark/3.5.0 Delta-Lake/3.2.0', operation: 'DELETE' } };

/** Deletes every row, as another program would. Returns the version before. */
async function deleteFromOutside(lake, name, first = [SPARK]) {
  const table = lake.engine.lake.table(name);
  const { version, files } = await table.snapshot();
  const removes = files.map(({ path }) => ({ remove: { path, dataChange: true, deletionTimestamp: Date.now() } }));
  await table.storage.write(table.log.commitPath(version + 1), toLines([...first, ...removes]));
  return version;
}

const errorsOf = (record) => record.failures.map(({ error }) => error).join('\n');
const total = (lake) => lake.values('select kg from gold.total_weight');

test("another program's commit stops the table until it is restored", async () => {
  const lake = await parcelsLake();
  await lake.run({ ...DEPOTS, 'a.csv': parcels('P1,2026-01-01,D1,5,1') });

  const version = await deleteFromOutside(lake, 'gold.daily_weight');
  const message = `gold.daily_weight is stopped: another program (${SPARK.commitInfo.engineInfo}, DELETE) wrote its version 1`;
  expect(errorsOf(await lake.attempt())).toContain(message);
  expect(await total(lake)).toEqual([[5]]);
  expect((await maintainLake(lake.engine)).failures).toMatchObject([{ table: 'gold.daily_weight' }]);

  // A checkpoint names no writer. The tables that are not fed by this one go on.
  await checkpoint(lake.engine.lake.table('gold.daily_weight'));
  const later = await testLake({}, { domains: lake.engine.catalog.domains, lake: lake.folder });
  const stopped = await later.attempt({ 'b.csv': parcels('P2,2026-01-02,D1,7,1') });
  expect(errorsOf(stopped)).toContain(`"freightlake restore gold.daily_weight --version ${version}"`);
  expect(await lake.values('select count(*) from silver.parcels')).toEqual([[2]]);

  await rollBack(lake.engine, 'gold.daily_weight', version);
  await lake.run();
  expect(await total(lake)).toEqual([[12]]);
});

test.each(['bronze.parcels', 'ops.processed_files_log'])(
  'a file that comes while %s is stopped loads later',
  async (name) => {
    const lake = await parcelsLake();
    await lake.run({ ...DEPOTS, 'a.csv': parcels('P1,2026-01-01,D1,5,1') });
    const version = await deleteFromOutside(lake, name, []);
    expect(errorsOf(await lake.attempt({ 'b.csv': parcels('P2,2026-01-02,D1,7,1') }))).toContain(`${name} is stopped`);

    await rollBack(lake.engine, name, version);
    await lake.run();
    expect(await total(lake)).toEqual([[12]]);
    expect(await lake.values('select count(*) from ops.processed_files_log')).toEqual([[3]]);
  },
);

test('a commit that makes the table unreadable is named, with the way to undo it', async () => {
  const lake = await parcelsLake();
  await lake.run({ ...DEPOTS, 'a.csv': parcels('P1,2026-01-01,D1,5,1') });
  await deleteFromOutside(lake, 'gold.total_weight', [
    SPARK,
    { protocol: { minReaderVersion: 3, minWriterVersion: 7 } },
  ]);
  expect(errorsOf(await lake.attempt())).toContain(
    'delete the files of version 1 and later from gold/total_weight/_delta_log',
  );
  await lake.engine.lake.storage.delete(lake.engine.lake.table('gold.total_weight').log.commitPath(1));
  await lake.run();
  expect(await total(lake)).toEqual([[5]]);
});
