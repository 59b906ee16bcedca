import { readFile } from 'node:fs/promises';
import { describe, expect, test } from 'vitest';
import { literal } from '../../shared/lake/sql/text.js';
import { mapped, refusal, under } from './mapping/support.js';
import { ROUTES, scratchFile, withSession } from './support.js';
import { styled, workbook, type SheetCell } from './workbook.js';

describe.each(Object.entries(ROUTES))('%s', (_route, sizes) => {
  const options = under([], { sizes });

  test('rows are read by the header that last came', async () => {
    const file = `parcel_id,sent_on,cost,pieces\nA,2026-01-05,90,2\nPARCEL_ID,sent_on,pieces,cost\n${'B,2026-01-05,3,80\n'.repeat(20)}`;
    const { rows } = await mapped(file, options, 'cost, pieces');
    expect([rows.length, rows[0], rows[1], rows[20]]).toEqual([21, [90, 2], [80, 3], [80, 3]]);
  });

  test('two stray quotes do not swallow the rows between them', async () => {
    const file = [
      'parcel_id,sent_on,cost,city',
      'A1,2026-01-05,1,"Ulm',
      'A2,2026-01-05,2,',
      'A3,2026-01-05,3,6"',
      'A4,2026-01-05,4,"Dock 4',
      'Mill Road, Leeds, Yorkshire, UK"',
    ].join('\n');
    expect((await mapped(file, options, 'coalesce(parcel_id, _reject_reason)')).rows.flat()).toEqual([
      'SCHEMA_VALIDATION_FAILED',
      'A2',
      'A3',
      'A4',
    ]);
  });
});

test('the hour that the clocks repeat is summer time first, whichever way the file runs', async () => {
  const series = {
    up: ['01:30', '02:00', '02:30', '02:30', '02:00', '02:30', '03:00'],
    down: ['03:00', '02:30', '02:00', '02:30', '02:00', '01:30'],
    hourly: ['01:00', '02:00', '02:00', '03:00'],
    stated: ['02:10+01:00', '02:20Z'],
  };
  const lines = Object.entries(series).flatMap(([probe, times]) =>
    times.map((time) => `${probe},27.10.2024 ${time},4`),
  );
  const options = under([], { settings: { timeZone: 'Europe/Vienna' } });
  const { rows } = await mapped(
    `probe,taken_at,temperature\n${lines.join('\n')}`,
    options,
    `strftime(taken_at, '%H:%M')`,
  );
  expect(rows.join(' ')).toBe(
    '23:30 00:00 00:30 00:30 01:00 01:30 02:00 02:00 01:30 01:00 00:30 00:00 23:30 23:00 00:00 01:00 02:00 01:10 02:20',
  );
});

test("a data frame's doubles and instants", async () => {
  const path = scratchFile();
  const at = "timestamptz '2026-03-01 22:00:00-05:00'";
  await withSession((session) =>
    session.run(
      `copy (select 88000000123::double as parcel_id, ${at} as sent_on, ${at} as scanned_at) to ${literal(path)} (format parquet)`,
    ),
  );
  const options = under([], { settings: { timeZone: 'America/Toronto' } });
  expect((await mapped(await readFile(path), options, 'parcel_id, sent_on, scanned_at')).rows).toEqual([
    ['88000000123', '2026-03-01', expect.stringMatching(/^2026-03-02T03:00/)],
  ]);
});

test('a merged value holds for its rows, and a merged amount counts once', async () => {
  const rows = [
    ['parcel_id', 'sent_on', 'cost', 'pieces'],
    ['A', '2026-01-05', 50, 1],
    ['B', null, null, 2],
    ['C', '2026-01-06', 70, 3],
    [null, null, null, 4],
    ['D', '2026-01-07', 9, 5, 'astray'],
  ];
  const book = workbook([{ rows, merged: ['B2:B3', 'C2:C3', 'A4:A5', 'B4:B5', 'C4:C5'] }]);
  const columns = 'parcel_id, sent_on, cost, pieces, coalesce(_left_out, _reject_detail)';
  expect((await mapped(book, under([]), columns)).rows).toEqual([
    ['A', '2026-01-05', 50, 1, null],
    ['B', '2026-01-05', null, 2, null],
    ['C', '2026-01-06', 70, 3, null],
    ['C', '2026-01-06', 70, 4, null],
    [null, null, null, null, 'the row has 5 fields, and the header 4'],
  ]);
  const combined = await mapped(book, under({ combine: { cost: 'sum', pieces: 'sum' } }), columns);
  expect(combined.rows[3]).toEqual(['C', '2026-01-06', 70, 7, null]);
});

test("a workbook's currency formats count as signs", async () => {
  const book = (...costs: SheetCell[]) =>
    workbook([{ rows: [['parcel_id', 'sent_on', 'cost'], ...costs.map((cost, i) => [`P${i}`, '2026-01-05', cost])] }]);
  expect(await refusal(book(styled('dollars', 5), styled('euros', 6.5)), [])).toMatch(
    /(?=.*"\$5")(?=.*"€6.5").*different currencies/,
  );
  const options = under([], { settings: { currency: 'USD', decimalMark: ',' } });
  const { rows } = await mapped(book(styled('dollars', -1.125), styled('signless', 2)), options, 'cost');
  expect(rows.flat()).toEqual([-1.13, 2]);
});

test('lines in different currencies are not added up', async () => {
  const lines = ['A,40,USD', 'A,900,JPY', 'B,4,usd', 'B,5,USD', 'B,6,', 'C,7,EUR', 'C,,USD'];
  const file = `parcel_id,cost,currency,sent_on\n${lines.map((line) => `${line},2026-01-05\n`).join('')}`;
  const { rows, outcome } = await mapped(file, under({ combine: { cost: 'sum' } }), '_left_out, cost');
  expect(rows.flatMap(([leftOut, cost]) => (leftOut ? [] : [cost]))).toEqual([null, 15, null]);
  expect(outcome).toMatchObject({ warnings: [expect.stringMatching(/2 keys .* row 2.* different currencies/)] });
});

test('a prefix does not hide that an id was lost', async () => {
  const file = `Ref,sent_on\n${['#N/A', '4.20017E+11', 'NULL', '#REF!', '12E3'].map((id) => `${id},2026-01-05\n`).join('')}`;
  const sql = `'EU-' || replace(Ref, '#REF!', 'mended')`;
  const { rows } = await mapped(
    file,
    under({ columns: { parcel_id: { sql } } }),
    'coalesce(parcel_id, _reject_reason)',
  );
  expect(rows.join(' ')).toBe('NULL_CRITICAL_FIELD SCHEMA_VALIDATION_FAILED NULL_CRITICAL_FIELD EU-mended EU-12E3');
});

test.each(['"', ''])('commas within titles are not taken for the separator, with quotes of [%s]', async (quote) => {
  const header = ['#', 'Time, local', 'Temp, °C (unit 7, lead 1)'].map((title) => quote + title + quote).join(';');
  const columns = { probe: { value: 'P' }, taken_at: '*Time*', temperature: '*Temp*' };
  const options = under({ source: 'readings', columns });
  expect((await mapped(`${header}\n1;2026-01-05 08:00;4,5\n`, options, 'temperature')).rows).toEqual([[4.5]]);
});

test('lines are combined across sheets whose preambles differ', async () => {
  const sheet = (city: string, cost: number) => ({
    rows: [[`Depot: ${city}`], ['parcel_id', 'sent_on', 'cost'], ['A', '2026-01-05', cost]],
  });
  const options = under({ columns: { city: { preamble: 'Depot: (\\w+)' } }, combine: { cost: 'sum' } });
  const { rows } = await mapped(workbook([sheet('Ulm', 4), sheet('Hof', 7)]), options, '_left_out, city, cost');
  expect(rows).toEqual([
    ['combined', 'Ulm', 4],
    [null, 'Hof', 11],
  ]);
});
