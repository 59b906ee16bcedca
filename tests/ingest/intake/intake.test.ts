import { createHash } from 'node:crypto';
import { appendFileSync, chmodSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import parquet from 'parquetjs-lite';
import { describe, expect, it } from 'vitest';
import { findLocalFiles } from '../../../shared/ingest/landing/local-files.js';
import { originalPath } from '../../../shared/ingest/landing/originals.js';
import { explainRun } from '../../../shared/run/explain.js';
import { runLocally } from '../../../shared/run/run-locally.js';
import { workbook } from '../../reading/workbook.js';
import { scratchFolder } from '../../support/lake.js';
import { DEPOTS, parcels, parcelsLake } from '../../support/parcels.js';

const MONDAY = parcels('P1,2026-01-05,D1,10,1', 'P2,2026-01-05,D1,20,1');
const TOTAL = 'select kg from gold.total_weight';

describe('exactly once', () => {
  it('adds nothing for the same bytes under another name, and says when they first came', async () => {
    const lake = await parcelsLake();
    const first = await lake.run({ ...DEPOTS, 'a.csv': MONDAY, 'twin.csv': MONDAY });
    const second = await lake.run({ 'b.csv': MONDAY });

    expect(first.fileCounts).toMatchObject({ LOADED: 2, DUPLICATE: 1 });
    expect(second.files).toMatchObject([{ status: 'DUPLICATE', message: expect.stringContaining('as a.csv') }]);
    expect(second.files[0].message).toContain(first.startedAt.slice(0, 10));
    expect(await lake.values('select count(*) from bronze.parcels')).toEqual([[2]]);
  });

  it('writes no table version when nothing is new, however the old files come again', async () => {
    const lake = await parcelsLake();
    await lake.drop({ 'a.csv': MONDAY });
    await lake.run(DEPOTS);
    const versions = await lake.versions();

    await lake.run();
    await lake.run({ ...DEPOTS, 'a.csv': MONDAY });
    await lake.drop({ 'a.csv': MONDAY });
    await lake.run();
    expect(await lake.versions()).toEqual(versions);
  });

  it('takes new bytes under an old name as a new file', async () => {
    const lake = await parcelsLake();
    await lake.drop({ ...DEPOTS, 'a.csv': MONDAY });
    await lake.run();
    await lake.drop({ 'a.csv': parcels('P1,2026-01-05,D1,11,1') });
    await lake.run();
    expect(await lake.values(TOTAL)).toEqual([[31]]);
  });

  it("puts yesterday's reference file back with `again`", async () => {
    const lake = await parcelsLake();
    await lake.run(DEPOTS);
    await lake.run({ 'depots.csv': 'depot_id,city\nD1,Oops\n' });
    await lake.run(DEPOTS);
    expect(await lake.values('select city from silver.depots')).toEqual([['Oops']]);
    await lake.run(DEPOTS, { again: true });
    expect(await lake.values('select city from silver.depots')).toEqual([['Pune']]);
  });
});

describe('nothing is lost', () => {
  it('keeps the bytes, and each row as text with its file and number', async () => {
    const lake = await parcelsLake();
    const bytes = Buffer.from('\uFEFFparcel_id;day;depot_id;Note\r\n007;2026-01-05; D1 ;ünï\r\n');
    const record = await lake.run({ "o'brien [1]*.csv": bytes });
    const [[checksum]] = await lake.values('select checksum from ops.processed_files_log');

    expect(readFileSync(join(lake.folder, originalPath(checksum)))).toEqual(bytes);
    expect(await lake.values('select parcel_id, note, _source_file, _source_row from bronze.parcels')).toEqual([
      ['007', 'ünï', "o'brien [1]*.csv", 1],
    ]);
    expect(record.warnings.join()).toContain('"Note"');
    const again = await lake.run({ 'next.csv': 'parcel_id,day,depot_id,Note\n8,2026-01-05,D1,x\n' });
    expect(again.warnings.join()).not.toContain('"Note"');
  });

  it('writes bronze that a second Parquet reader can read', async () => {
    const lake = await parcelsLake();
    await lake.run({ 'a.csv': MONDAY });
    const { root, files } = (await lake.engine.lake.table('bronze.parcels').snapshot())!;
    const reader = await parquet.ParquetReader.openFile(join(lake.folder, root, files[0].path));
    const row = await reader.getCursor([['parcel_id'], ['kg'], ['_source_file']]).next();
    await reader.close();
    expect(row).toEqual({ parcel_id: 'P1', kg: '10', _source_file: 'a.csv' });
  });

  it('rejects a bad row with its reason and refuses a bad file with its cause, while the rest loads', async () => {
    const lake = await parcelsLake();
    const record = await lake.run({
      ...DEPOTS,
      'a.csv': parcels('P1,2026-01-05,D1,10,1', ',2026-01-05,D1,5,1', 'P3,soon,D1,5,1', 'P4,2026-01-05,D1,heavy,1'),
      'menu.csv': 'dish,price\nsoup,4\n',
    });

    expect(record.files[0]).toMatchObject({
      name: 'menu.csv',
      status: 'REFUSED',
      message: expect.stringContaining('depot_id'),
    });
    expect(record.warnings.join()).toMatch(/1 value of kg could not be read.*2 of 4 new rows rejected/s);
    expect(
      await lake.values(
        'select source_row, rejection_reason, reprocessing_status from bronze.rejected_records order by 1',
      ),
    ).toEqual([
      [2, 'NULL_CRITICAL_FIELD', 'PENDING'],
      [3, 'SCHEMA_VALIDATION_FAILED', 'PENDING'],
    ]);
    expect(await lake.values(`select raw_payload ->> 'day' from bronze.rejected_records where source_row = 3`)).toEqual(
      [['soon']],
    );
    expect(
      await lake.values(
        `select source_count, target_count, rejected_count, passed from ops.dq_metrics where table_name = 'parcels'`,
      ),
    ).toEqual([[4, 2, 2, true]]);
    expect(await lake.values(TOTAL)).toEqual([[10]]);
  });

  it('keeps a large local file byte for byte, and leaves the original alone', async () => {
    const lake = await parcelsLake();
    const text = `depot_id,city\n${Array.from({ length: 12_000 }, (_row, n) => `D${n},${'x'.repeat(100)}\n`).join('')}`;
    const path = join(scratchFolder({ 'depots.csv': text }), 'depots.csv');
    chmodSync(path, 0o444);
    const { fileCounts } = await runLocally(lake.engine, { landing: { files: await findLocalFiles([path, path]) } });

    expect(fileCounts).toMatchObject({ LOADED: 1, DUPLICATE: 1 });
    const kept = join(lake.folder, originalPath(createHash('sha256').update(text).digest('hex')));
    expect([kept, path].map((each) => readFileSync(each, 'utf8') === text)).toEqual([true, true]);
  });

  it('warns of a sheet that it leaves out', async () => {
    const lake = await parcelsLake();
    const book = workbook([
      {
        rows: [
          ['depot_id', 'city'],
          ['D1', 'Pune'],
        ],
      },
      {
        name: 'Sheet 2',
        rows: [
          ['depot', 'town'],
          ['D2', 'Agra'],
        ],
      },
    ]);
    const { warnings, rowsReceived } = await lake.run({ 'depots.xlsx': Buffer.from(book) });
    expect([rowsReceived, warnings]).toEqual([
      1,
      [expect.stringMatching(/^depots.xlsx: the sheet ".*2" fits no source/)],
    ]);
  });

  it('does not let a refused file fail later runs', async () => {
    const lake = await parcelsLake();
    const menu = { 'menu.csv': 'dish,price\nsoup,4\n' };
    await lake.drop(menu);
    expect((await lake.run()).fileCounts.REFUSED).toBe(1);
    expect((await lake.run()).fileCounts.REFUSED).toBe(0);
    const given = await lake.run(menu);
    expect(given.fileCounts.REFUSED).toBe(0);
    expect(given.warnings.join()).toContain('has not changed since it was refused');
  });

  it('takes the full content of a file that was empty, or still growing', async () => {
    const lake = await parcelsLake();
    await lake.drop({ ...DEPOTS, 'a.csv': '' });
    expect((await lake.run()).fileCounts).toMatchObject({ LOADED: 1, EMPTY: 1, REFUSED: 0 });

    await lake.drop({ 'a.csv': MONDAY.slice(0, -4) });
    const { storage } = lake.engine.lake;
    const openStream = storage.openStream.bind(storage);
    storage.openStream = (path, range) => {
      storage.openStream = openStream;
      appendFileSync(join(lake.folder, path), MONDAY.slice(-4));
      return openStream(path, range);
    };
    expect((await lake.run()).fileCounts).toMatchObject({ LOADED: 0, EMPTY: 1 });
    await lake.run();
    expect(await lake.values(TOTAL)).toEqual([[30]]);
  });

  it('deletes a raw file once bronze holds it, if the source says so, but never a refused one', async () => {
    const lake = await parcelsLake({ parcels: { deleteRaw: true } });
    await lake.drop({ ...DEPOTS, 'a.csv': MONDAY, 'parcels/vague.csv': parcels('P9,01/02/2026,D1,1,1') });
    await lake.run();
    await lake.drop({ 'parcels/vague.csv': parcels('P9,01/02/2026,D1,1,1') });
    await lake.run();
    expect((await lake.engine.lake.storage.list('raw')).map((file) => file.path)).toEqual([
      'raw/depots.csv',
      'raw/parcels/vague.csv',
    ]);
  });
});

describe('changed settings', () => {
  const VAGUE = { 'vague.csv': parcels('P1,01/02/2026,D1,10,1') };

  it('try a refused file again, and read a loaded one again when corrected', async () => {
    const lake = await parcelsLake();
    expect((await lake.run({ ...DEPOTS, ...VAGUE, 'a.csv': parcels('P2,2026-01-05,D1,1,1') })).fileCounts.REFUSED).toBe(
      1,
    );
    await lake.configure({ dateOrder: 'MDY' });
    await lake.run();
    expect(await lake.values('select day from gold.daily_weight order by 1')).toEqual([['2026-01-02'], ['2026-01-05']]);
    await lake.configure({ dateOrder: 'DMY' });
    await lake.run();
    expect(await lake.values('select day from gold.daily_weight order by 1')).toEqual([['2026-01-05'], ['2026-02-01']]);
    expect(await lake.values('select count(*) from bronze.parcels')).toEqual([[2]]);
    expect(await lake.values(`select status from ops.processed_files_log where file_name = 'vague.csv'`)).toEqual([
      ['LOADED'],
    ]);
  });

  it('take a file from raw/ once the size limit allows it', async () => {
    const lake = await parcelsLake({ limits: { maxFileBytes: 40 } });
    await lake.drop({ ...DEPOTS, 'parcels/a.csv': MONDAY });
    expect((await lake.run()).files[0]).toMatchObject({
      status: 'REFUSED',
      message: expect.stringContaining('maxFileBytes'),
    });
    await lake.configure({});
    await lake.run();
    expect(await lake.values(TOTAL)).toEqual([[30]]);
  });

  it('apply a corrected mapping to the kept file', async () => {
    const mapped = (kg: string) => ({
      mappings: [{ files: 'tms*', source: 'parcels', columns: { parcel_id: 'AWB', kg } }],
    });
    const lake = await parcelsLake(mapped('Gross'));
    await lake.run({ ...DEPOTS, 'tms1.csv': 'AWB,day,depot_id,Gross,Net\nP1,2026-01-05,D1,12,10\n' });
    expect(await lake.values(TOTAL)).toEqual([[12]]);
    await lake.configure(mapped('Net'));
    await lake.run();
    expect(await lake.values(TOTAL)).toEqual([[10]]);

    await lake.configure({});
    expect((await lake.run()).warnings.join()).toContain('keeps the rows of its first reading');
    expect(await lake.values(TOTAL)).toEqual([[10]]);
  });

  it('leave every data table alone where the files read the same', async () => {
    const lake = await parcelsLake();
    await lake.run({ ...DEPOTS, 'a.csv': MONDAY });
    const before = await lake.versions();
    await lake.configure({ dateOrder: 'DMY' });
    await lake.run();
    expect({ ...(await lake.versions()), 'ops.processed_files_log': 0 }).toEqual({
      ...before,
      'ops.processed_files_log': 0,
    });
  });
});

describe('watermarks', () => {
  it('report missing days, and never keep a late file out', async () => {
    const lake = await parcelsLake();
    const day = (n: number) => ({ [`parcels_2026-01-0${n}.csv`]: parcels(`P${n},2026-01-0${n},D1,1,1`) });
    const mark = `select last_successful_date, missing_days, files_added, rows_added from ops.watermarks where entity = 'parcels'`;
    await lake.run({ ...DEPOTS, ...day(1), ...day(4) });
    expect(await lake.values(mark)).toEqual([['2026-01-04', '2026-01-02, 2026-01-03', 2, 2]]);
    await lake.run(day(2));
    expect(await lake.values(mark)).toEqual([['2026-01-04', '2026-01-03', 1, 1]]);
    expect(await lake.values(TOTAL)).toEqual([[3]]);
  });
});

it('plans a run without writing anything', async () => {
  const lake = await parcelsLake();
  await lake.run(DEPOTS);
  await lake.drop({ ...DEPOTS, 'a.csv': MONDAY });
  const everything = () =>
    Promise.all(['bronze', 'silver', 'gold', 'control'].map((folder) => lake.engine.lake.storage.list(folder)));
  const before = await everything();

  const plan = await explainRun(lake.engine);
  expect(Object.fromEntries(plan.files.map(({ name, action }) => [name, action]))).toEqual({
    'a.csv': 'load',
    'depots.csv': 'skip',
  });
  expect(plan.tables.map(({ step }) => step)).toEqual(['silver.parcels', 'gold.daily_weight', 'gold.total_weight']);
  expect(await everything()).toEqual(before);
});
