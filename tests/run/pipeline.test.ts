import { describe, expect, it } from 'vitest';
import { openEngine } from '../../shared/catalog/engine.js';
import { createEmptyTables } from '../../shared/run/empty-tables.js';
import { INTAKE, advanceStep, beginRun, finishRun, planSteps, runUnit } from '../../shared/run/run.js';
import { testLake, type TestLake } from '../support/lake.js';
import { DEPOTS, parcels, parcelsDomain, parcelsLake } from '../support/parcels.js';

const TOTAL = 'select kg from gold.total_weight';
const day = (n: number, kg = n) => ({ [`day${n}-${kg}.csv`]: parcels(`P${n},2026-01-0${n},D1,${kg},${kg}`) });
const filesOf = async (lake: TestLake, table: string) =>
  (await lake.engine.lake.table(table).snapshot())!.files.map((file) => file.path);

describe('latest row by key', () => {
  it('moves a restated row to its new partition, and rewrites no other file', async () => {
    const lake = await parcelsLake();
    await lake.run({ ...DEPOTS, ...day(1), ...day(2) });
    const before = await filesOf(lake, 'silver.parcels');
    await lake.run({ 'fix.csv': parcels('P1,2026-01-03,D1,5,9'), 'stale.csv': parcels('P2,2026-01-04,D1,7,0') });

    expect(await lake.values('from gold.daily_weight order by 1')).toEqual([
      ['2026-01-02', 2],
      ['2026-01-03', 5],
    ]);
    expect((await filesOf(lake, 'silver.parcels')).filter((path) => before.includes(path))).toEqual([
      expect.stringContaining('2026-01-02'),
    ]);
  });

  it('loads an orphan by itself once its parent comes', async () => {
    const lake = await parcelsLake();
    const statuses = 'select source_row, reprocessing_status from bronze.rejected_records order by 1';
    await lake.run({ 'a.csv': parcels('P1,2026-01-01,D1,1,1', 'P2,2026-01-01,D2,2,1') });
    await lake.run(DEPOTS);
    expect(await lake.values(TOTAL)).toEqual([[1]]);
    expect(await lake.values(statuses)).toEqual([
      [1, 'REPROCESSED'],
      [2, 'PENDING'],
    ]);
    await lake.rebuild();
    expect(await lake.values(statuses)).toEqual([
      [1, 'REPROCESSED'],
      [2, 'PENDING'],
    ]);
  });

  it('keeps a trickle of small files from piling up', async () => {
    const lake = await parcelsLake();
    for (let n = 0; n < 10; n++) await lake.run({ 'depots.csv': `depot_id,city\nD${n},Pune\n` });
    expect((await filesOf(lake, 'silver.depots')).length).toBeLessThan(8);
    expect(await lake.values('select count(*) from silver.depots')).toEqual([[10]]);
  });
});

describe('audits', () => {
  it('keep the last good version of the table and of those it feeds, while others go on', async () => {
    const lake = await parcelsLake();
    await lake.run({ ...DEPOTS, ...day(1) });
    const before = await lake.versions();
    const failed = await lake.attempt(day(2, 5000));

    expect(failed.status).toBe('failed');
    expect(failed.failures).toMatchObject([
      {
        step: 'gold.daily_weight',
        stage: 'gold',
        files: ['day2-5000.csv'],
        error: expect.stringContaining('"plausible"'),
      },
    ]);
    expect(failed.steps.find(({ step }) => step === 'gold.total_weight')?.outcome).toBe('blocked');
    expect(await lake.versions()).toMatchObject({
      'gold.daily_weight': before['gold.daily_weight'],
      'gold.total_weight': before['gold.total_weight'],
    });
    expect(await lake.values('select count(*) from silver.parcels')).toEqual([[2]]);

    await lake.run({ 'fix.csv': parcels('P2,2026-01-02,D1,50,9000') });
    expect(await lake.values(TOTAL)).toEqual([[51]]);
  });

  it('refuse a table whose grain repeats', async () => {
    const doubled =
      '/*\ndescription: x\nkind: full\ngrain: [depot_id]\n*/\nselect depot_id from silver.depots, range(2)';
    const lake = await parcelsLake({}, { 'gold/doubled.sql': doubled });
    expect((await lake.attempt(DEPOTS)).failures[0].error).toContain('unique_grain');
  });
});

it('fails reconciliation, on every run, when a model drops a row', async () => {
  const lossy = `/*\ndescription: x\nkind: latest\ngrain: [depot_id]\n*/\nselect depot_id, {{ provenance }} from source.depots where city <> 'Pune'`;
  const lake = await parcelsLake({}, { 'silver/depots.sql': lossy });
  const fault = [
    {
      step: 'reconciliation',
      error: expect.stringContaining('bronze.depots has 1 row, but silver.depots accounts for 0'),
    },
  ];
  expect((await lake.attempt(DEPOTS)).failures).toMatchObject(fault);
  expect((await lake.attempt()).failures).toMatchObject(fault);
  expect(await lake.values('select passed from ops.dq_metrics')).toEqual([[false]]);
});

it('restates a table whose SQL changed, but not for a comment', async () => {
  const model = (sql: string) => ({ 'gold/total_weight.sql': `/*\ndescription: x\nkind: full\ngrain: []\n*/\n${sql}` });
  const lake = await parcelsLake({}, model('select sum(kg)::bigint as kg from gold.daily_weight'));
  await lake.run({ ...DEPOTS, ...day(2) });
  const before = await lake.versions();
  const switchTo = async (sql: string) => {
    lake.engine = await openEngine({ domains: [parcelsDomain(model(sql))], lake: lake.engine.lake });
    await lake.run();
  };
  await switchTo("-- It's all weight.\nselect  sum(kg)::bigint as kg\nfrom gold.daily_weight");
  expect(await lake.versions()).toEqual(before);
  await switchTo('select sum(kg)::bigint as kg, count(*) as days from gold.daily_weight');
  expect(await lake.versions()).toEqual({ ...before, 'gold.total_weight': 1 });
  expect(await lake.rows('from gold.total_weight')).toEqual([{ kg: 2, days: 1 }]);
});

it('gives the same tables when every call runs twice, on machines that share only storage', async () => {
  const domains = [parcelsDomain()];
  const config = { engine: { unitRows: 1 } };
  const first = await testLake(config, { domains });
  const second = await testLake(config, { domains, lake: first.folder });
  const files = { ...DEPOTS, ...day(1), ...day(2), ...day(3), ...day(2, 8) };
  await first.drop(files);

  const twice = async <T>(call: (lake: TestLake) => Promise<T>): Promise<T> => {
    await call(first);
    return JSON.parse(JSON.stringify((await call(second)) ?? null));
  };
  const run = (await twice(({ engine }) => beginRun(engine, { runId: 'twice', trigger: 'test' })))!;
  let units = 0;
  const perform = async (step: string) => {
    for (let round = 0; ; round++) {
      const advance = await twice(({ engine }) => advanceStep(engine, run, step, round));
      if ('result' in advance) return { step, startedAt: run.startedAt, durationMs: 0, ...advance };
      for (let i = 0; i < advance.units; i++, units++)
        await twice(({ engine }) => runUnit(engine, run, step, round, i));
    }
  };
  const ends = [await perform(INTAKE)];
  for (const { step } of await twice(({ engine }) => planSteps(engine, run))) ends.push(await perform(step));
  expect((await twice(({ engine }) => finishRun(engine, run, ends))).failures).toEqual([]);

  const clean = await testLake({}, { domains });
  await clean.run(files);
  expect(units).toBeGreaterThan(10);
  expect(await first.contents()).toEqual(await clean.contents());
  expect(await first.values('select count(*) from ops.processed_files_log')).toEqual([[5]]);
});

it('reads a declared table without data as empty, and can create it so', async () => {
  const lake = await parcelsLake();
  expect(await lake.values('select count(*), typeof(max(day)) from gold.daily_weight')).toEqual([[0, 'DATE']]);
  expect(await createEmptyTables(lake.engine)).toEqual(['gold.daily_weight', 'gold.total_weight']);
  expect(await createEmptyTables(lake.engine)).toEqual([]);
  await lake.run({ ...DEPOTS, ...day(3) });
  expect(await lake.values(TOTAL)).toEqual([[3]]);
});

it('refuses a lake of a later format', async () => {
  const lake = await parcelsLake();
  await lake.run();
  expect(JSON.parse(String(await lake.engine.lake.storage.read('control/lake.json')))).toEqual({ formatVersion: 2 });
  await lake.engine.lake.storage.write('control/lake.json', '{"formatVersion": 3}');
  await expect(lake.configure({})).rejects.toThrow('format version 3');
});
