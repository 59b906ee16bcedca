import { join } from 'node:path';
import { expect, test } from 'vitest';
import { recordErasure } from '../../../shared/operate/corrections/erase.js';
import { explainRun } from '../../../shared/run/explain.js';
import { column, erase, guests, hotel, parquet, placesOf } from '../../operate/corrections/erasure.js';
import { styled, workbook } from '../../reading/workbook.js';
import { cli } from '../../support/cli.js';
import { scratchFolder, testLake } from '../../support/lake.js';

test('lines leave every source that they fed, and what is left of a file takes other columns', async () => {
  const book = (name: string, sheet = 'People') => [
    { files: '*.xlsx', source: 'guests', sheet, columns: { guest_id: 'No', name, born: 'Born' } },
    { files: '*.xlsx', source: 'stays', sheet: 'Stays' },
  ];
  const others = (name: string) => [
    { files: 'lines*', source: 'guests', columns: { guest_id: 'guest', name } },
    { files: 'lines*', source: 'stays', combine: { nights: 'sum' } },
    {
      files: '*.json',
      source: 'guests',
      records: 'guests',
      columns: { guest_id: 'guests.id', name: `guests.${name}` },
    },
    {
      files: '*.json',
      source: 'stays',
      records: 'stays',
      columns: { stay_id: 'stays.id', guest: 'stays.of', nights: 'stays.n' },
    },
    { files: '*.parquet', source: 'guests', columns: { name } },
  ];
  const lake = await hotel({ mappings: [...book('full'), ...others('full')] });
  const lines = (n: number) =>
    `stay_id,guest,full,short,nights\nL${n},G2,Ann Lee,Ann,1\nL${n},G2,Ann Lee,Ann,2\nL${n},G1,Zelda,Zelda,4\n`;
  const people = [
    ['No', 'full', 'short', 'Born'],
    ['G1', 'Zelda', 'Zelda', null],
    ['G3', 'Cy Roy', 'Cy', styled('date', 32874)],
  ];
  await lake.run({
    'lines.csv': lines(1),
    'book.xlsx': Buffer.from(
      workbook([
        { name: 'People', rows: people },
        {
          name: 'Stays',
          rows: [
            ['stay_id', 'guest', 'nights'],
            ['B1', 'G1', 1],
            ['B2', 'G3', 1],
          ],
        },
      ]),
    ),
    'api.json': JSON.stringify({
      guests: [
        { id: 'G1', full: 'Zelda', short: 'Zelda' },
        { id: 'G4', full: 'Di Sen', short: 'Di' },
      ],
      stays: [{ id: 'J1', of: 'G1', n: 1 }],
    }),
    'more.parquet': await parquet(
      lake,
      `from (values ('G1', 'Zelda', 'Zelda'), ('G5', 'Ed Pai', 'Ed'), ('G6', 'Yorick', 'Yorick')) t(guest_id, "full", short)`,
    ),
  });
  expect((await erase(lake, 'guests', 'G1')).rows).toEqual({ guests: 4, stays: 1 });
  await erase(lake, 'guests', 'G6');
  await lake.run({ 'lines2.csv': lines(2) });
  expect([...(await placesOf(lake, 'Zelda')), ...(await placesOf(lake, 'Yorick'))]).toEqual([]);
  expect(await column(lake, `select stay_id || ':' || nights from silver.stays`)).toEqual([
    'B1:1',
    'B2:1',
    'J1:1',
    'L1:3',
    'L2:3',
  ]);

  const rowIds = await lake.values('select _arrival, _source_row from bronze.guests order by all');
  await lake.configure({ mappings: [...book('short'), ...others('short')] });
  expect((await explainRun(lake.engine, {})).files.map(({ action }) => action)).toContain('read again');
  await lake.run();
  expect(await lake.values('select name, born from silver.guests order by all')).toEqual([
    ['Ann', null],
    ['Cy', '1990-01-01'],
    ['Di', null],
    ['Ed', null],
  ]);
  expect(await lake.values('select _arrival, _source_row from bronze.guests order by all')).toEqual(rowIds);

  await lake.configure({ mappings: [...book('full', 'Stays'), ...others('short')] });
  expect((await lake.run()).warnings.join()).toMatch(/book.xlsx keeps the rows .* cannot be given another sheet/);
  expect(await placesOf(lake, 'Zelda')).toEqual([]);
});

test('an erasure stays open while a table that it reaches fails its audit', async () => {
  const lake = await hotel();
  await lake.run({ 'a.csv': guests('G1,Zelda,,Goa', 'G2,Lonely,,Goa') });
  await recordErasure(lake.engine, 'guests', ['G1']);
  expect((await lake.attempt()).failures.at(-1)).toMatchObject({
    step: 'erasure',
    error: expect.stringContaining('gold.dim_guest could not'),
  });
  await lake.run({ 'b.csv': guests('G3,Cy,,Goa') });
  expect(await placesOf(lake, 'Zelda')).toEqual([]);
});

test('the command lists what will go, and needs a terminal or --yes', async () => {
  const cwd = scratchFolder({ 'freightlake.json': '{"domains": ["orders"]}' });
  const lake = await testLake({ domains: ['coldchain'] }, { lake: join(cwd, 'lake') });
  await lake.run({ 'c.csv': 'customer_id,name\nC1,Zelda\nC2,Ann\n' }, { source: 'coldchain_customers' });

  // The settings in the folder leave the cold chain out of use, and it is erased all the same.
  const refused = await cli(['erase', 'coldchain_customers', 'C1'], { cwd });
  expect(refused).toMatchObject({
    status: 2,
    stdout: expect.stringContaining('1 row of coldchain_customers'),
    stderr: expect.stringContaining('Add --yes'),
  });
  expect(await column(lake, 'select name from silver.coldchain_customers')).toEqual(['Ann', 'Zelda']);
  expect(await cli(['erase', 'coldchain_customers', 'C1', '--yes'], { cwd })).toMatchObject({ status: 0, stderr: '' });
  expect(await column(lake, 'select name from silver.coldchain_customers')).toEqual(['Ann']);
  expect(await placesOf(lake, 'Zelda')).toEqual([]);
});
