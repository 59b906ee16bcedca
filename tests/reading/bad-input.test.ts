import { readFile } from 'node:fs/promises';
import { gzipSync } from 'node:zlib';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { literal } from '../../shared/lake/sql/text.js';
import { ROUTES, read, recognitionsOf, refusalOf, scratchFile, withSession } from './support.js';
import { workbook } from './workbook.js';

const HEADER = 'parcel_id,sent_on,cost,city\n';
const good = (id: string) => `${id},2026-01-02,5,Pune\n`;
const json = (id: string, more = '') => `{"parcel_id":"${id}","sent_on":"2026-01-02","cost":5${more}}`;

async function parquet(select: string) {
  const path = scratchFile();
  await withSession((session) => session.run(`copy (${select}) to ${literal(path)} (format parquet)`));
  return readFile(path);
}

describe.each(Object.entries(ROUTES))('read %s', (_route, sizes) => {
  // Each fault has a file of its own, so that no other fault takes it off DuckDB's route.
  test.each([
    ['a short row', 'X,2026-01-02,5', 'the row has 3 fields, and the header 4'],
    ['a long row', 'X,2026-01-02,5,Pune,more', 'the row has 5 fields, and the header 4'],
    ['a row shifted into an empty last field', 'X,2026-01-02,1,234.50,', 'the row has 5 fields, and the header 4'],
    ['two surplus empty fields', 'X,2026-01-02,1,234.50,,', 'the row has 6 fields, and the header 4'],
    ['a quote that never closes', 'X,2026-01-02,5,"Pune', 'a quote is not closed, or is out of place'],
  ])('%s is rejected in its place, under a title line', async (_fault, raw, detail) => {
    const { bronze, typed } = await read(`Report\n${HEADER}${good('A')}${raw}\n${good('B').repeat(20)}`, { sizes });
    const rows = await typed('parcel_id, _source_row, _reject_reason, _reject_detail');
    expect(rows).toHaveLength(22);
    expect(rows.filter((row) => row._reject_reason)).toEqual([
      { parcel_id: null, _source_row: 2, _reject_reason: 'SCHEMA_VALIDATION_FAILED', _reject_detail: detail },
    ]);
    expect((await bronze('_raw'))[1]).toEqual({ _raw: raw });
  });

  test('an open quote on the last line is a rejected row, not a lost one', async () => {
    for (const last of ['"X,2026-01-02,5,Pune', '"X,2026-01-02,5,Pune\n', 'X,2026-01-02,5,"Pune\n']) {
      const { bronze } = await read(HEADER + good('A') + last, { sizes });
      expect(await bronze('_raw')).toEqual([{ _raw: null }, { _raw: last.trim() }]);
    }
  });

  test('a stray quote does not swallow the rows up to the next quote', async () => {
    const { typed } = await read(
      `${HEADER}X,2026-01-02,5,"Pune\n${good('A')}B,2026-01-02,5,"Goa"\nC,2026-01-02,5,5" pipe`,
      { sizes },
    );
    expect((await typed('city')).map(({ city }) => city)).toEqual([null, 'Pune', 'Goa', '5" pipe']);
  });

  test.each([
    ['cut off', '{"parcel_id":"X","sent', 'the record is not valid JSON'],
    ['no object', '[1, 2]', 'the record is not an object'],
    ['null', 'null', 'the record is not an object'],
    ['two records', json('X') + json('Y'), 'the record is not valid JSON'],
    ['in two minds', json('X', ',"cost":6'), 'the record has two values for cost'],
  ])('a JSON line that is %s is rejected in its place', async (_fault, raw, detail) => {
    const { bronze } = await read([json('A'), raw, json('B', ',"weight_kg":NaN')].join('\n'), { sizes });
    expect(await bronze('parcel_id, _source_row, _malformed, _raw')).toEqual([
      { parcel_id: 'A', _source_row: 1, _malformed: null, _raw: null },
      { parcel_id: null, _source_row: 2, _malformed: `MALFORMED_JSON: ${detail}`, _raw: raw },
      { parcel_id: 'B', _source_row: 3, _malformed: null, _raw: null },
    ]);
  });

  test('a required value rejects its row, and an optional one is counted', async () => {
    const rows = [' ,2026-01-02,5,', 'B,N/A,5,', 'C,soon,5,', 'D,2026-01-02,free,', 'E,2026-01-02,,'];
    const { typed, outcome } = await read(HEADER + rows.join('\n'), { sizes });
    expect((await typed('_reject_reason, _reject_detail, _unreadable_cost')).map(Object.values)).toEqual([
      ['NULL_CRITICAL_FIELD', 'parcel_id is empty', false],
      ['NULL_CRITICAL_FIELD', 'sent_on is empty', false],
      ['SCHEMA_VALIDATION_FAILED', 'sent_on is not a date: soon', false],
      [null, null, true],
      [null, null, false],
    ]);
    expect(outcome).toMatchObject({ rows: 5, unreadable: { cost: 1 } });
  });

  test('a header alone loads as no rows', async () => {
    const { outcome, typed } = await read('parcel_id,sent_on,cost,note', { sizes });
    expect(outcome).toMatchObject({ status: 'loaded', rows: 0, unknownColumns: ['note'] });
    expect(await typed()).toEqual([]);
  });

  const manyRows = HEADER + Array.from({ length: 50 }, (_, i) => good(`P${i}`)).join('');
  test.each([
    ['binary data', Buffer.from(Array.from({ length: 999 }, (_, i) => (i * 37) % 256)), /binary/],
    ['another code page', iconv.encode(HEADER + good('Новосибирск'), 'windows-1251'), /Save the file as UTF-8/],
    ['JSON under a comment', `// Monday\n[\n${json('A')},\n${json('B')},\n${json('C')}]`, /comment/],
    ['cut-off gzip', gzipSync(manyRows).subarray(0, -12), /gzip data is cut off/],
    ['a cut-off JSON array', `[${json('A')},${json('B')}`, /JSON is cut off or damaged at record 3/],
    ['a cut-off JSON object', json('A').slice(0, -3), /JSON is cut off or damaged at record 1/],
    ['a cut-off workbook', workbook([{ rows: [['a']] }]).subarray(0, 300), /workbook is cut off/],
    ['cut-off Parquet', Buffer.from('PAR1 and no more than this'), /Parquet data is cut off/],
    ['an xls workbook', Buffer.from('d0cf11e0a1b11ae1', 'hex'), /xls workbook/],
    [
      'two headers for one column',
      'parcel_id,sent_on,cost,Cost\nA,2026-01-02,1,2',
      /"cost", "Cost" both stand for cost/,
    ],
  ])('%s is refused whole', async (_fault, content, reason) => {
    expect(await refusalOf(content, { sizes })).toMatch(reason);
  });

  const limits = { maxFileBytes: 300_000, maxRowBytes: 500, maxColumns: 6, maxJsonDepth: 3 };
  const long = 'x'.repeat(600);
  // Past the sample that recognition looks at.
  const late = (row: string) => `${HEADER}${good('A').repeat(70)}${row}\n${good('B')}`;
  const sheet = (row: string[], times = 1) =>
    workbook([{ rows: [['parcel_id', 'sent_on', 'cost'], ...Array(times).fill(row)] }]);
  test.each([
    ['maxFileBytes', 'CSV', () => HEADER + good('A').repeat(20_000)],
    ['maxFileBytes', 'gzip', () => gzipSync(HEADER + good('A').repeat(20_000))],
    ['maxFileBytes', 'a workbook', () => sheet(['A', '2026-01-02', '5'], 4000)],
    [
      'maxFileBytes',
      'Parquet',
      () => parquet(`select repeat('x', 400) parcel_id, 1 sent_on, 1 as cost from range(1000)`),
    ],
    ['maxRowBytes', 'CSV', () => late(good(long))],
    ['maxRowBytes', 'a CSV value of many lines', () => late(good(`"${'x\n'.repeat(300)}"`))],
    ['maxRowBytes', 'a header', () => long],
    ['maxRowBytes', 'JSON Lines', () => `${json('A')}\n${json(long)}`],
    ['maxRowBytes', 'a JSON array', () => `[${json(long)}]`],
    ['maxRowBytes', 'a workbook', () => sheet([long])],
    ['maxRowBytes', 'Parquet', () => parquet(`select '${long}' parcel_id, 1 sent_on, 1 as cost`)],
    ['maxColumns', 'CSV', () => 'parcel_id,sent_on,cost,a,b,c,d\n'],
    ['maxColumns', 'JSON Lines', () => ['a', 'b', 'c', 'd'].map((key) => json('A', `,"${key}":1`)).join('\n')],
    ['maxColumns', 'a workbook', () => sheet([...'abcdefg'])],
    ['maxJsonDepth', 'JSON Lines', () => `${json('A')}\n${json('B', ',"a":[[[1]]]')}`],
  ])('%s refuses %s by name', async (limit, _form, content) => {
    expect(await refusalOf(await content(), { sizes, settings: { limits } })).toContain(`limits.${limit}`);
  });

  test('a file at the limits loads', async () => {
    const record = json('B', ',"a":[[1]],"b":"[[[[","c":""');
    const { outcome } = await read(record.replace('""', `"${'x'.repeat(500 - record.length)}"`), {
      sizes,
      settings: { limits },
    });
    expect(outcome).toMatchObject({ status: 'loaded', rows: 1 });
  });

  test('names, headers and values full of quotes, wildcards and ../ stay plain text', async () => {
    const name = `o'brien [1]* "x"; --.csv`;
    const nasty = ["'); drop table x; --", '../../*.csv', '=cmd()', '$1 ? \\ {a} %s', 'a\0b', '__proto__'];
    const headers = ['"; select \'', '../*', '_source_file', 'Ingestion Date', '重量', '__proto__'];
    const line = (cells: string[]) => cells.map((cell) => `"${cell.replaceAll('"', '""')}"`).join(',');
    const csv = `parcel_id,sent_on,cost,${line(headers)}\nA,2026-01-02,5,${line(nasty)}`;
    const jsonLine = json('A', headers.map((key, i) => `,${JSON.stringify(key)}:${JSON.stringify(nasty[i])}`).join(''));
    for (const content of [csv, jsonLine]) {
      const { bronze, outcome } = await read(content, { name, sizes });
      const [row] = await bronze('"select", column_5, source_file, ingestion_date_2, column_8, proto, _source_file');
      expect(Object.values(row)).toEqual([...nasty, name]);
      expect(outcome).toHaveProperty('unknownColumns', headers);
    }
  });
});

test.each(['', '\ufeff', ' \r\n\n', '[]', Buffer.from('fffe', 'hex'), gzipSync('')])('%j is empty', async (content) => {
  expect(await recognitionsOf(content)).toEqual([]);
});

test('a quote first seen far into a file is read', async () => {
  const { bronze, outcome } = await read(`${HEADER}${good('A').repeat(30_000)}B,2026-01-02,5,"Pune, ""MH"""\n`);
  expect(outcome).toHaveProperty('rows', 30_001);
  expect((await bronze('city')).at(-1)).toEqual({ city: 'Pune, "MH"' });
});

test('a stray quote with more than the row limit after it costs one row', async () => {
  const content = `${HEADER}${good('A').repeat(99)}X,2026-01-02,5,"Pune\n${good('B'.repeat(500)).repeat(18_000)}`;
  expect((await read(content)).outcome).toHaveProperty('rows', 18_100);
});

test('UTF-8 and Windows-1252 are told apart line by line', async () => {
  const lines = [
    Buffer.from(HEADER + good('Привет')),
    Buffer.from(good('\x84Ma\xdf\x93') + good('Jos\xc3\xa9 \xbd'), 'latin1'),
  ];
  const { typed } = await read(Buffer.concat(lines));
  expect((await typed('parcel_id')).flatMap(Object.values)).toEqual(['Привет', '„Maß“', 'José ½']);
});

test('a gzip that expands past the limit is refused before any of it is loaded', async () => {
  const member = gzipSync(good('A').repeat(100_000));
  const bomb = Buffer.concat([gzipSync(HEADER), ...Array(100).fill(member)]);
  expect(await refusalOf(bomb, { settings: { limits: { maxFileBytes: 50e6 } } })).toContain('limits.maxFileBytes');
});
