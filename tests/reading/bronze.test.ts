import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { readingSettings } from '../../shared/catalog/settings/reading.js';
import { csvPieces } from '../../shared/reading/formats/csv.js';
import type { CsvForm, JsonForm } from '../../shared/reading/formats/format.js';
import { jsonPieces } from '../../shared/reading/formats/json.js';
import { inputFile, read, readAll, recognitionsOf, scratchFile, withSession } from './support.js';

const HEADER = 'parcel_id,sent_on,cost';

test('tiny files share a Parquet file and keep their own columns and conventions, around refused ones', async () => {
  const { files, outcomes, typed, bronze } = await readAll([
    ['a 2026-01-05.csv', `${HEADER}\nA,01/02/2026,1\nA,13/02/2026,1`],
    ['doubtful.csv', `${HEADER},lost\nX,01/02/2026,1,x`],
    ['b.csv', `cost;Late Note;sent_on;parcel_id\n1.000;hello;01/02/2026;B\n1,5;;01/13/2026;B`],
    ['twice.csv', `${HEADER},cost\nX,2026-01-02,1,2`],
    ['c.json', '{"parcel_id": "C", "sent_on": "2026-01-02", "cost": 1.000, "lateNote": {"a": [1]}}'],
  ]);
  expect(outcomes.map(({ status }) => status)).toEqual(['loaded', 'refused', 'loaded', 'refused', 'loaded']);
  expect(files).toMatchObject([{ rows: 5, partition: { ingestion_date: '2026-03-04' } }]);
  expect((await typed('_arrival, _source_row, sent_on, cost, _file_date')).map(Object.values)).toEqual([
    [1, 1, '2026-02-01', 1, '2026-01-05'],
    [1, 2, '2026-02-13', 1, '2026-01-05'],
    [3, 1, '2026-01-02', 1000, null],
    [3, 2, '2026-01-13', 1.5, null],
    [5, 1, '2026-01-02', 1, null],
  ]);
  const rows = await bronze();
  expect(rows.map((row) => row.late_note)).toEqual([null, null, 'hello', null, '{"a": [1]}']);
  expect(rows[4]).toMatchObject({
    cost: '1.000',
    _source_file: 'c.json',
    _reading: null,
    _ingested_at: '2026-03-04T05:06:07.000Z',
  });
  expect(rows[4]).not.toHaveProperty('lost');
});

test('a small gzip of many rows gets Parquet files of its own, in pieces', async () => {
  const sizes = { tiny: { bytes: 9999, rows: 100 }, piece: { bytes: 2 ** 20, rows: 20_000 } };
  const rows = (count: number) => `${HEADER}\n${'A,2026-01-02,1\n'.repeat(count)}`;
  const { files } = await readAll(
    [
      ['a.csv', rows(2)],
      ['b.csv.gz', gzipSync(rows(80_000))],
      ['c.csv', rows(3)],
    ],
    { sizes },
  );
  const own = files.filter(({ min }) => min._arrival === 2);
  expect(own.length).toBeGreaterThan(1);
  expect(own.map(({ min }) => min._source_row)).toEqual([
    1,
    ...own.slice(0, -1).map(({ max }) => Number(max._source_row) + 1),
  ]);
  expect(own.at(-1)?.max._source_row).toBe(80_000);
  expect(files.filter((file) => !own.includes(file))).toMatchObject([{ rows: 5 }]);
});

test('the signature follows only the settings that change a value', async () => {
  const signature = async (row: string, settings: object) =>
    Reflect.get((await read(`${HEADER},scanned_at\n${row}`, { settings })).outcome, 'signature');
  const plain = 'A,2026-01-02,1.5,2026-01-02T10:00:00Z';
  const settings = { dateOrder: 'MDY', decimalMark: ',', timeZone: 'Asia/Kolkata' };
  expect(await signature(plain, settings)).toBe(await signature(plain, {}));
  expect(await signature(plain.slice(0, -1), settings)).not.toBe(await signature(plain.slice(0, -1), {}));
  const swapped = { mappings: [{ files: '*', source: 'parcels', columns: { parcel_id: 'cost', cost: 'parcel_id' } }] };
  expect(await signature(plain, swapped)).not.toBe(await signature(plain, {}));
});

// Otherwise a fault in DuckDB's query would only show as slowness, since the other route gives the same rows.
test.each([
  ['CSV', `\ufeff${HEADER}\r\nA,2026-01-02,\r\n\r\n,,\r\n"B\r\nb",2026-01-02,1\r\n`],
  ['JSON Lines', '{"parcel_id": "A", "sent_on": "2026-01-02"}\n\n{"parcel_id": "B\\r\\nb", "cost": 1}\n'],
])('DuckDB reads clean %s by itself', async (_format, content) => {
  const [{ form }] = await recognitionsOf(content);
  await withSession(async (session) => {
    const { limits } = readingSettings.parse({});
    const context = { session, limits, file: inputFile('a', content), size: { bytes: 9999, rows: 9999 } };
    const pieces = form.format === 'csv' ? csvPieces(context, form as CsvForm) : jsonPieces(context, form as JsonForm);
    const query = await (await pieces.next()).value.bulk(scratchFile());
    expect(await session.values(`select c${query.keys.indexOf('parcel_id')} from (${query.sql})`)).toEqual([
      'A',
      'B\r\nb',
    ]);
    expect(await query.wasReadWhole?.()).not.toBe(false);
  });
});
