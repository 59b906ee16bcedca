import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { ROUTES, recognitionsOf } from '../support.js';
import { workbook } from '../workbook.js';
import { loads, mapped, refusal, under } from './support.js';

const base = { parcel_id: 'No', sent_on: 'Day' };

describe('text', () => {
  test('the header is the first line with the headers of the mapping, or the one that it says', async () => {
    const file = `${'Note, with a comma\n'.repeat(120)}No|Day\n\nNo;Day;Fee\nA;2026-01-05;3\n`;
    const columns = { ...base, cost: 'Fee' };
    expect((await mapped(file, under({ columns }), 'parcel_id, cost')).rows).toEqual([['A', 3]]);
    const deep = '\n'.repeat(100) + file;
    expect(await refusal(deep, { columns })).toMatch(/lacks parcel_id/);
    expect((await mapped(deep, under({ columns, headerRow: 223 }), 'parcel_id, cost')).rows).toEqual([['A', 3]]);
    expect(await refusal(file, { columns, headerRow: 900 })).toMatch(/no header where/);
  });

  test('a file without a header loses no row', async () => {
    const mapping = {
      headerRow: 0,
      columns: { parcel_id: { position: 1 }, sent_on: { sql: 'column_3' }, cost: { position: 2 } },
    };
    expect(
      (await mapped('01;1,50;20260105\n02;2,50;20260106\n', under(mapping), 'parcel_id, sent_on, cost')).rows,
    ).toEqual([
      ['01', '2026-01-05', 1.5],
      ['02', '2026-01-06', 2.5],
    ]);
  });

  test('another code page is read where the mapping names it', async () => {
    const file = iconv.encode('伝票番号,出荷日,届け先\nA,2026/1/5,札幌\n', 'shift_jis');
    const mapping = { encoding: 'shift_jis', columns: { parcel_id: '伝票番号', sent_on: '出荷日', city: '届け先' } };
    expect((await mapped(file, under(mapping), 'city')).rows).toEqual([['札幌']]);
  });

  test('a built-in mapping reads what no other takes', async () => {
    const sources = [
      { ...loads, mappings: [{ source: 'parcels', contains: '^Made by Z', columns: base, values: {} }] },
    ];
    const file = 'Made by Z\nNo,Day,Ref\nA,2026-01-05,B\n';
    expect((await mapped(file, { sources }, 'parcel_id')).rows).toEqual([['A']]);
    expect(
      (await mapped(file, under({ columns: { ...base, parcel_id: 'Ref' } }, { sources }), 'parcel_id')).rows,
    ).toEqual([['B']]);
  });
});

describe('a workbook', () => {
  const book = workbook([
    {
      name: 'Air 1',
      rows: [
        ['Hub:', 'Ulm'],
        ['No', 'Day', 'Lb'],
        ['A', '2026-01-05', 10],
      ],
    },
    {
      name: 'Air 2',
      rows: [
        ['Hub:', 'Graz'],
        ['No', 'Day', 'Lb'],
        ['B', '2026-01-06', 20],
      ],
    },
    {
      name: 'Sea',
      state: 'hidden',
      rows: [
        ['Box', 'Day'],
        ['C', '2026-01-07'],
      ],
    },
    {
      name: 'Draft',
      rows: [
        ['No', 'Day'],
        ['D', '2026-01-08'],
      ],
    },
  ]);

  test('each sheet is read by its own mapping and its own preamble', async () => {
    const mappings = [
      { columns: { sent_on: 'Day' } },
      { sheet: 'air*', columns: { parcel_id: 'No', weight_kg: 'Lb', city: { preamble: String.raw`Hub: (\w+)` } } },
      { sheet: 'Sea', columns: { parcel_id: 'Box' } },
    ];
    const { rows, outcome } = await mapped(book, under(mappings), '_source_row, parcel_id, weight_kg, city');
    expect(rows).toEqual([
      [1, 'A', 4.5359237, 'Ulm'],
      [2, 'B', 9.0718474, 'Graz'],
      [3, 'C', null, null],
    ]);
    expect(outcome.rows).toBe(3);
  });

  test('a sheet that is not there is refused with those that are', async () => {
    expect(await refusal(book, { sheet: 'Drafts', columns: base })).toMatch(
      /no sheet "Drafts", only "Air 1".*Did you mean/,
    );
  });
});

describe('JSON', () => {
  const document = JSON.stringify({
    body: {
      trips: [
        { parcel_id: 'A', leg: { day: '2026-01-05' }, tags: ['x', 'y'], stops: [{ n: 1 }, { n: 2, fee: null }] },
        { parcel_id: 'B', leg: { day: '2026-01-06' }, tags: [], stops: [] },
      ],
    },
    other: Array(3000).fill('-'),
    depot: 'Ulm',
  });

  test('rows have the values in them and above them', async () => {
    const columns = {
      parcel_id: { sql: `"body.trips.parcel_id" || "body.trips.stops.n" || ("body.trips.tags" ->> '$[1]')` },
      sent_on: 'body.trips.leg.day',
      city: 'depot',
      cost: 'body.trips.stops.fee',
    };
    const { rows, outcome } = await mapped(
      document,
      under({ records: 'body.trips.stops', columns }),
      'parcel_id, city, _stated',
    );
    expect(rows).toEqual([
      ['A1y', 'Ulm', ',parcel_id,sent_on,city,'],
      ['A2y', 'Ulm', ',parcel_id,sent_on,cost,city,'],
    ]);
    expect(outcome.unknownColumns).toEqual([]);
  });

  test('a document may be larger than a row, and a record keeps its own names', async () => {
    const options = under(
      { records: 'body.trips', columns: { sent_on: 'body.trips.leg.day' } },
      { settings: { limits: { maxRowBytes: 500 } } },
    );
    expect((await mapped(document, options, 'parcel_id')).rows).toEqual([['A'], ['B']]);
  });

  test('a path that leads nowhere is refused, and an empty list is an empty file', async () => {
    expect(await refusal(document, { records: 'body.trip' })).toMatch(/nothing at "body.trip"/);
    expect(await recognitionsOf('{"body": {"trips": []}}', under({ records: 'body.trips.stops' }))).toEqual([]);
  });

  test.each(Object.entries(ROUTES))('%s, a missing key is not stated, and null is', async (_route, sizes) => {
    const lines = '{"parcel_id":"A","sent_on":"2026-01-05"}\n{"parcel_id":"B","cost":null,"t":"x"}\n';
    const options = under({ mode: 'update', columns: { city: { sql: 'upper(t)' } } }, { sizes });
    expect((await mapped(lines, options, '_stated, _mode, city, _reject_reason')).rows).toEqual([
      [',parcel_id,sent_on,', 'update', null, null],
      [',parcel_id,cost,city,', 'update', 'X', null],
    ]);
  });

  test('a nested value can be named without records', async () => {
    const lines = '{"parcel_id":"A","leg":{"day":"2026-01-05"}}\n';
    expect((await mapped(lines, under({ columns: { sent_on: 'leg.day' } }), 'sent_on')).rows).toEqual([['2026-01-05']]);
  });
});

describe('what is saved as .xls', () => {
  const columns = 'parcel_id, sent_on, cost, city';

  test('a web page of tables', async () => {
    const page = `<html><head><style>td { x: 1 }</style></head><body><h1>Depot Ulm</h1><table>
      <tr><th>No<th>Day<th colspan=2>Fee
      <tr><td>A&amp;B<td rowspan="2">2026-01-05<td rowspan="2">1,200.50<td>&nbsp;
      <tr><td><b>C</b>
      <td></table><p>Page 1</p></body></html>`;
    const mapping = { columns: { ...base, cost: 'Fee', city: { preamble: String.raw`Depot (\w+)` } } };
    expect((await mapped(page, under(mapping), columns)).rows).toEqual([
      ['A&B', '2026-01-05', 1200.5, 'Ulm'],
      ['C', '2026-01-05', null, 'Ulm'],
    ]);
    expect(await refusal(page.slice(0, page.indexOf('00.50')), mapping)).toMatch(/cut off/);
  });

  test('an Excel 2003 XML workbook', async () => {
    const cell = (text: string, type = 'String', more = '') =>
      `<Cell ${more}><Data ss:Type="${type}">${text}</Data></Cell>`;
    const header = `<Row>${['parcel_id', 'sent_on', 'city', 'cost'].map((name) => cell(name)).join('\n')}</Row>`;
    const row = `<Row>${cell('007')}${cell('2026-01-05T00:00:00.000', 'DateTime')}<Cell/>${cell('1.234', 'Number', 'ss:Index="4"')}</Row>`;
    const sheet = (name: string, more = '') =>
      `<Worksheet ss:Name="${name}"><Table>${header}${row}</Table>${more}</Worksheet>`;
    const hidden = '<WorksheetOptions><Visible>SheetHidden</Visible></WorksheetOptions>';
    const book = `<?xml version="1.0"?>\n<Workbook>${sheet('Old', hidden)}${sheet('New')}</Workbook>`;
    expect((await mapped(book, under([], { settings: { decimalMark: ',' } }), columns)).rows).toEqual([
      ['007', '2026-01-05', 1.23, null],
    ]);
  });
});
