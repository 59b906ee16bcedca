import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { strToU8, zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { recordErasure } from '../../../shared/operate/corrections/erase.js';
import { listFiles } from '../../../shared/operate/corrections/files.js';
import { markRejects } from '../../../shared/operate/rejects/decisions.js';
import { replayRejects } from '../../../shared/operate/rejects/replay.js';
import { KeySearch, tracesOf } from '../../../shared/steps/key-traces.js';
import { workbook } from '../../reading/workbook.js';
import { withdraw } from '../../transform/corrections/crates.js';
import { column, erase, guests, hotel, parquet, placesOf, stays } from './erasure.js';

const zip = (files: Record<string, string>) =>
  Buffer.from(zipSync(Object.fromEntries(Object.entries(files).map(([name, text]) => [name, strToU8(text)]))));

test('a key is found in broken text as whole words, by its hash alone', () => {
  const search = (...values: string[]) => new KeySearch('salt', [values.flatMap((value) => tracesOf('salt', value))]);
  const texts = ['x,G1;y', '{"id":"g1"', 'a\\nG1.', 'G10', 'G1-2', 'AG1', 'G1.5'];
  expect(texts.filter((text) => search('G1').isIn(text))).toEqual(texts.slice(0, 3));
  expect(['7,New  Delhi', '7,New', '10:7:00,New Delhi'].map((text) => search('New Delhi', '7').isIn(text))).toEqual([
    true,
    false,
    false,
  ]);
  expect(search('G1').redact('G10 follows G1.')).toBe('G10 follows [erased].');
});

test('an erased key leaves every place, stays a known parent, and is kept out of later files', async () => {
  const lake = await hotel();
  await lake.drop({
    'guests.csv': guests(
      'G1,Zelda Quux,1980-02-01,',
      'G2,Ann,1990-03-04,Agra',
      'G10,Bo,,Pune',
      'G1,Zelda,"cut',
      'G3,Cy,,Pune,more',
    ),
    'batch.zip': zip({ 'g.csv': guests('g1,Zelda Quux,,Goa'), 'stays.csv': stays('S1,G1,2', 'S2,G2,3') }),
    'headless.csv.gz': gzipSync('G1,Zelda Quux,x\n'),
    'unknown.csv': 'who,what\nG10,Bo\n',
    '.trash/notes.txt': 'Call G1, Zelda Quux',
  });
  await lake.run({
    'wrong.csv': guests('G1,Zelda Wrong,,Goa', 'G4,Di,,Goa', 'G1,,,Zeldaville', ',Zelda Keyless,,Goa'),
    'odd.xlsx': Buffer.from(
      workbook([
        {
          rows: [
            ['who', 'what'],
            ['G1', 'Zelda'],
          ],
        },
      ]),
    ),
    'odd.parquet': await parquet(lake, `select 'G1' as who, 'Zelda' as what`),
  });
  const [discarded, keyless] = await column(
    lake,
    `select record_id from bronze.rejected_records where source_file = 'wrong.csv'`,
  );
  await markRejects(lake.engine, { ids: [discarded] }, 'DISCARDED', { note: 'Zelda rang' });
  await replayRejects(lake.engine, { sheet: new Map([[keyless, { guest_id: 'G1' }]]), run: () => lake.run() });
  await withdraw(lake, 'wrong.csv');
  expect(await placesOf(lake, 'Zelda')).toEqual(
    expect.arrayContaining(['runs', 'raw/batch.zip', expect.stringContaining('_delta_log')]),
  );

  const versions = await lake.versions();
  await expect(recordErasure(lake.engine, 'guests', ['G1', 'G9'])).rejects.toThrow('guests has no row with the key G9');
  expect(await recordErasure(lake.engine, 'guests', ['G1'], { confirm: () => false })).toBeUndefined();
  expect(await lake.versions()).toEqual(versions);

  const plan = await erase(lake, 'guests', 'G1');
  expect(plan).toMatchObject({
    rows: { guests: 7 },
    raw: ['raw/.trash/notes.txt', 'raw/batch.zip', 'raw/guests.csv', 'raw/headless.csv.gz'],
  });
  expect(await placesOf(lake, 'Zelda')).toEqual([]);
  expect(readdirSync(join(lake.folder, 'silver/guests')).join()).not.toContain('Zelda');
  expect((await placesOf(lake, 'G1"')).filter((path) => !/stays|_originals/.test(path))).toEqual([]);
  expect(await placesOf(lake, 'who,what\nG10')).toHaveLength(2);
  expect(await lake.values('select erasure, source, row_count, file_count from ops.erasures')).toEqual([
    [1, 'guests', 7, 7],
  ]);
  const files = (await listFiles(lake.engine)).filter(
    ({ source, state }) => source === 'guests' && state !== 'refused',
  );
  expect(await column(lake, 'select count(*) from bronze.guests')).toEqual([
    files.reduce((left, { rows, erased }) => left + rows - erased!, 0),
  ]);
  expect(await column(lake, 'select raw_payload from bronze.rejected_records')).toEqual(['G3,Cy,,Pune,more']);

  await withdraw(lake, 'wrong.csv', true);
  await lake.drop({ 'later.csv': guests('g1,Zelda Again,,Goa', 'G5,Ed,,Goa', 'G1;Zelda'), 'bad.csv': 'G1,Zelda\n' });
  const later = await lake.run({
    's2.csv': stays('S3,G1,1', 'S4,G9,1'),
    'again.zip': zip({ 'h.csv': guests('g1,Zelda Quux,,Goa') }),
  });
  expect(later.warnings).toContain('later.csv: 2 rows of an erased key left out. The lake keeps no copy of the file.');
  await lake.rebuild();
  expect(await placesOf(lake, 'Zelda')).toEqual([]);
  expect(await column(lake, 'select name from gold.dim_guest')).toEqual(['Ann', 'Bo', 'Di', 'Ed']);
  expect(await column(lake, 'select stay_id from silver.stays')).toEqual(['S1', 'S2', 'S3']);
  expect(await erase(lake, 'guests', 'G1')).toMatchObject({ isRepeat: true, rows: {} });
});
