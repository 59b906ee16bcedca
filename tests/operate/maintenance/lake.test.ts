import { cpSync, mkdtempSync, readFileSync, readdirSync, rmSync, utimesSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, it, vi } from 'vitest';
import { shipments } from '../../../domains/shipments/index.js';
import { PermanentError } from '../../../shared/base/errors.js';
import { writeSample } from '../../../shared/catalog/samples.js';
import { maintainLake } from '../../../shared/operate/maintenance/maintain-lake.js';
import { rollBack, tableHistory } from '../../../shared/operate/maintenance/table-versions.js';
import { query } from '../../../shared/query/query.js';
import { tryLock, unlock } from '../../../shared/steps/run-lock.js';
import { passDays } from '../../lake/delta/test-table.js';
import { cli } from '../../support/cli.js';
import { scratchFolder, testLake, type Files } from '../../support/lake.js';
import { withGold } from '../../support/part-of-domain.js';

const ROWS_A_DAY = 40;

/** A dimension, incremental tables and fully refreshed ones. */
const domains = () => [withGold(shipments, 'agg_daily_cost', 'agg_carrier_perf')];

const template = mkdtempSync(join(tmpdir(), 'freightlake-upkeep-'));
afterAll(() => rmSync(template, { recursive: true, force: true }));

/** Loads the first two of four days together, and the third on its own. */
async function fillTemplate() {
  const lake = await testLake({}, { domains: domains(), lake: template });
  const out = scratchFolder();
  await writeSample(lake.engine.lake.database, shipments, { out, seed: 5, days: 4, rows: 4 * ROWS_A_DAY });
  const filesNamed = (pattern: RegExp): Files =>
    Object.fromEntries(
      readdirSync(out)
        .filter((name) => pattern.test(name))
        .map((name) => [name, readFileSync(join(out, name))]),
    );
  const [third, fourth] = [filesNamed(/daily.*03\.csv/), filesNamed(/daily.*04\.csv/)];
  await lake.run(filesNamed(/daily.*0[12]\.csv|^\D+$/));
  const earlier = { time: new Date(), contents: await lake.contents() };
  await lake.run(third);
  return { earlier, latest: await lake.contents(), third, fourth };
}

let filled: ReturnType<typeof fillTemplate>;

async function threeDays() {
  const facts = await (filled ??= fillTemplate());
  const lake = await testLake({}, { domains: domains() });
  cpSync(template, lake.folder, { recursive: true });
  return { lake, ...facts };
}

const stepRows = (record, step: string) => record.steps.find((each) => each.step === step)?.rows;

async function expectNothingRestated(lake) {
  for (const name of Object.keys(await lake.versions())) {
    expect(
      (await tableHistory(lake.engine, name)).map((entry) => entry.operation),
      name,
    ).not.toContain('RESTATE');
  }
}

describe('maintain', () => {
  it('changes no row, and leaves the next runs only the new rows to do', async () => {
    const { lake, earlier, latest, fourth } = await threeDays();
    // One file for each run, since these days are too small for files of their own.
    expect((await lake.engine.lake.table('gold.fact_shipments').snapshot()).files).toHaveLength(2);
    const report = await maintainLake(lake.engine);
    expect(report.failures).toEqual([]);
    expect(report.tables).toContainEqual(expect.objectContaining({ table: 'gold.fact_shipments', filesCompacted: 2 }));
    expect(report.tables.map(({ table }) => table)).toContain('ops.processed_files_log');
    const [{ n }] = (await query(lake.engine, 'select count(*) as n from gold.fact_shipments', { asOf: earlier.time }))
      .rows;
    expect(n).toBe(earlier.contents['gold.fact_shipments'].length);

    passDays(31);
    const fact = (await maintainLake(lake.engine)).tables.find(({ table }) => table === 'gold.fact_shipments');
    expect(fact).toMatchObject({ filesCompacted: 0, logFilesDeleted: 2 });
    expect(fact.filesVacuumed).toBe(2);
    expect(await lake.contents()).toEqual(latest);
    await expect(query(lake.engine, 'from gold.fact_shipments', { asOf: earlier.time })).rejects.toThrow(
      'no longer kept',
    );

    expect((await lake.run()).steps.filter((step) => step.outcome === 'published')).toEqual([]);
    expect(stepRows(await lake.run(fourth), 'silver.shipments')).toBeLessThanOrEqual(ROWS_A_DAY);
    await expectNothingRestated(lake);
    const incremental = await lake.contents();
    await lake.rebuild();
    expect(await lake.contents()).toEqual(incremental);
  });

  it("finishes a killed intake before it vacuums, and deletes only dead runs' staging", async () => {
    const { lake, fourth } = await threeDays();
    const { storage } = lake.engine.lake;
    vi.spyOn(lake.engine.lake.table('bronze.shipments'), 'commit').mockRejectedValue(new PermanentError('killed'));
    expect((await lake.attempt(fourth)).status).toBe('failed');
    vi.restoreAllMocks();
    for (const run of ['dead', 'live']) await storage.write(`control/staging/${run}/plan.json`, '{}');
    passDays(8);
    utimesSync(join(lake.folder, 'control/staging/live/plan.json'), new Date(), new Date());

    expect(await maintainLake(lake.engine)).toMatchObject({ failures: [], leftoversDeleted: 1 });
    expect((await storage.list('control/staging')).map(({ path }) => path)).toEqual(['control/staging/live/plan.json']);
    expect(await lake.values('select count(distinct (_arrival, _source_row)) from bronze.shipments')).toEqual([
      [4 * ROWS_A_DAY],
    ]);
  });

  it('waits for a run, and goes on past a damaged table', async () => {
    const { lake } = await threeDays();
    const { storage } = lake.engine.lake;
    const [{ path }] = (await lake.engine.lake.table('bronze.shipments').snapshot()).files;
    await storage.write(`bronze/shipments/${path}`, 'damaged');
    await tryLock(storage, 'a run');
    const onWait = vi.fn(() => void unlock(storage, 'a run'));

    const { failures, tables } = await maintainLake(lake.engine, { onWait });
    expect(onWait).toHaveBeenCalledOnce();
    expect(failures).toEqual([{ table: 'bronze.shipments', error: expect.stringContaining(`${path} is damaged`) }]);
    expect(tables.find(({ table }) => table === 'gold.fact_shipments').filesWritten).toBe(1);
  });

  it('writes nothing where there is no lake', async () => {
    const lake = await testLake({}, { domains: [shipments] });
    expect((await maintainLake(lake.engine)).tables).toEqual([]);
    expect(readdirSync(lake.folder)).toEqual([]);
  });
});

describe('restore', () => {
  it('of silver and gold is caught up by the next run, from the files that came since', async () => {
    const { lake, earlier, latest } = await threeDays();
    await maintainLake(lake.engine);
    const tables = ['silver.shipments', 'gold.fact_shipments', 'gold.agg_daily_cost', 'gold.dim_carrier'];
    for (const table of tables) await rollBack(lake.engine, table, 0);
    expect(await lake.contents()).toMatchObject(
      Object.fromEntries(tables.map((name) => [name, earlier.contents[name]])),
    );

    expect(stepRows(await lake.run(), 'silver.shipments')).toBeLessThanOrEqual(ROWS_A_DAY);
    expect(await lake.contents()).toEqual(latest);
    await expectNothingRestated(lake);
  });

  it('of bronze takes a file out of every table, until it is given again', async () => {
    const { lake, earlier, latest, third } = await threeDays();
    await rollBack(lake.engine, 'bronze.shipments', 0);
    await lake.run();
    expect(await lake.contents()).toEqual(earlier.contents);
    await lake.run(third);
    expect(await lake.contents()).toEqual(latest);
  });

  it("refuses views and the engine's own tables", async () => {
    const { engine } = await testLake({}, { domains: [shipments] });
    await expect(rollBack(engine, 'shipments_cleaned', 0)).rejects.toThrow('has no versions. It is a view of');
    await expect(rollBack(engine, 'ops.processed_files_log', 0)).rejects.toThrow('cannot be restored');
  });
});

it('history, restore and query --as-of work together on the command line', async () => {
  const { lake } = await threeDays();
  const cwd = scratchFolder();
  const freightlake = (...args: string[]) => cli([...args, '--lake', lake.folder], { cwd });

  expect((await freightlake('restore', 'bronze.shipments', '--version', '0')).stdout).toContain(
    '80 rows. That is now version 2',
  );
  const history = JSON.parse((await freightlake('history', 'bronze.shipments', '--json')).stdout);
  expect(history.map(({ operation }) => operation)).toEqual(['RESTORE', 'WRITE', 'WRITE']);
  const count = ['query', 'select count(*) as n from bronze.shipments', '--format', 'json'];
  expect(JSON.parse((await freightlake(...count, '--as-of', history[1].time)).stdout)).toEqual([{ n: 120 }]);
  expect(await freightlake('maintain', '--retain-days', '0')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('1 day'),
  });
});
