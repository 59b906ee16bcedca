import { readFile } from 'node:fs/promises';
import { gzipSync } from 'node:zlib';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { literal } from '../../shared/lake/sql/text.js';
import { ROUTES, read, scratchFile, withSession } from './support.js';
import { styled, workbook, type SheetCell } from './workbook.js';

const HEADER = ['parcel_id', 'sent_on', 'cost', 'weight_kg', 'pieces', 'is_fragile', 'scanned_at', 'city'];
const ROWS = [
  ['007', '2026-01-02', '1234.5', '1.125', '3', 'Y', '2026-01-02 10:30:00', 'São Paulo – “Sé”'],
  ['15081.280', '2026-01-13', '-12.5', '', '1200', 'N', '2026-01-13 00:00:00', 'Dock "A",\nPune; 2|3'],
  ['P3', '2026-02-01', '550.66', '20.5', '', '', '', ''],
];
const EXPECTED = [
  ['007', '2026-01-02', 1234.5, 1.125, 3, true, '2026-01-02T10:30:00.000Z', ROWS[0][7]],
  ['15081.280', '2026-01-13', -12.5, null, 1200, false, '2026-01-13T00:00:00.000Z', ROWS[1][7]],
  ['P3', '2026-02-01', 550.66, 20.5, null, null, null, null],
].map((row, i) => ({
  ...Object.fromEntries(HEADER.map((name, j) => [name, row[j]])),
  _source_row: i + 1,
  _reject_reason: null,
}));

const quote = (cell: string) => `"${cell.replaceAll('"', '""')}"`;
function csv(rows = [HEADER, ...ROWS], delimiter = ',', lineEnd = '\n') {
  const field = (cell: string) => (/["\n]/.test(cell) || cell.includes(delimiter) ? quote(cell) : cell);
  return rows.map((row) => row.map(field).join(delimiter) + lineEnd).join('');
}
const records = ROWS.map((row) => Object.fromEntries(HEADER.flatMap((name, i) => (row[i] ? [[name, row[i]]] : []))));
const lines = records.map((record) => JSON.stringify(record)).join('\n');
const bare = (json: string, keys: string) => json.replace(new RegExp(`("(?:${keys})":)"([1-9-][\\d.]*)"`, 'g'), '$1$2');

const sheetRows = (epoch: number): SheetCell[][] => [
  [
    styled('padded', 7),
    styled('date', epoch),
    styled('red', 1234.5),
    1.125,
    3,
    true,
    styled('time', epoch + 0.4375),
    ROWS[0][7],
  ],
  ['15081.280', epoch + 11, -12.5, null, 1200, false, styled('time', epoch + 11), ROWS[1][7]],
  [
    { attributes: 't="inlineStr"', xml: '<is><r><t>P</t></r><r><t>3</t></r><rPh><t>pee</t></rPh></is>' },
    '1 Feb 2026',
    { attributes: '', xml: '<f>A1*2</f><v>550.65999999999997</v>' },
    '20,5',
    { attributes: 't="e"', value: '#N/A' },
  ],
];

const FORMS: Record<string, string | Uint8Array> = {
  'clean CSV': csv(),
  'no last line end': csv().trimEnd(),
  'UTF-8 with a mark': `\ufeff${csv()}`,
  'UTF-16LE with a mark, tabs and CRLF': iconv.encode(csv(undefined, '\t', '\r\n'), 'utf-16le', { addBOM: true }),
  'UTF-16BE without a mark': iconv.encode(csv(), 'utf-16be'),
  'Windows-1252': iconv.encode(csv(), 'windows-1252'),
  'bare CR': csv(undefined, ',', '\r'),
  'mixed line ends': csv([HEADER, ROWS[0]], ',', '\r\n') + csv([ROWS[1]]) + csv([ROWS[2]], ',', '\r\r\n'),
  bars: csv(undefined, '|'),
  'sep=;': `sep=;\r\n${csv(undefined, ';', '\r\n')}`,
  'every field quoted, with spaces between': [HEADER, ...ROWS].map((row) => row.map(quote).join(',  ')).join('\n'),
  'title rows': `Parcels, by "day\n\nPrinted 2026-02-03;page 1\n${csv()}`,
  'empty rows and columns': csv([
    [],
    ...[HEADER, ...ROWS].flatMap((row) => [['', ...row, '', ''], Array(11).fill(''), [' ']]),
  ]),
  'a separator after each data row': csv([HEADER, ...ROWS.map((row) => [...row, ''])]),
  'a repeated header and Ctrl-Z': `${csv([HEADER, ROWS[0]])}\ufeff${csv([HEADER, ...ROWS.slice(1)])}\x1a`,
  'reordered headers': csv([HEADER, ...ROWS].map((row) => row.toReversed())),
  'respelt headers and an alias': csv([
    ['Parcel ID', 'sentOn', ' COST ', 'Weight (kg)', 'Pieces', 'Is-Fragile?', 'SCANNED_AT', 'Town'],
    ...ROWS,
  ]),
  'German spellings': csv(
    [
      HEADER,
      ['007', '02.01.2026', '1.234,50 €', '1,125', '3', 'yes', '02.01.2026 10:30', ROWS[0][7]],
      ['15081.280', '13.01.2026', '-12,50 €', 'N/A', '1.200', 'no', '13.01.2026', ROWS[1][7]],
      ['P3', '01.02.26', '550,66', '20,5', 'NULL', '', 'NaN', ' '],
    ],
    ';',
  ),
  'American spellings': csv([
    HEADER,
    [' 007 ', '1/2/2026', '$1,234.50', '1.125', '3.0', 'TRUE', '1/2/2026 10:30 AM', ROWS[0][7]],
    ['15081.280', '1/13/2026', '($12.50)', '', '1,200', 'FALSE', '1/13/2026 12:00:00 AM', ROWS[1][7]],
    ['P3', 'Feb 1, 2026', '550.66', '2.05E1', '', '', '', ''],
  ]),
  'gzipped CSV': gzipSync(csv()),
  'JSON Lines': bare(lines, 'cost|weight_kg|pieces'),
  'JSON Lines with an id as a number': bare(lines, 'parcel_id|cost'),
  'JSON Lines with blank lines, a mark and CRLF': `\ufeff${lines.replaceAll('\n', '\r\n\r\n')}\r\n`,
  'JSON Lines that spell a key in two ways': lines.replace('"city"', '"Town"').replace('"cost"', '"COST"'),
  'gzipped UTF-16 JSON Lines': gzipSync(iconv.encode(lines, 'utf-16')),
  'a JSON array': JSON.stringify(records, null, 2),
  'indented JSON objects': records.map((record) => JSON.stringify(record, null, 2)).join('\n'),
  'JSON records under a key': JSON.stringify({ count: 3, data: records }),
  'a workbook': workbook([{ rows: [HEADER, ...sheetRows(46024)] }]),
  'a 1904 workbook with notes, a title, a hidden sheet and two of data': workbook(
    [
      { rows: [['Read me']] },
      { rows: [['Parcels'], [], [null, ...HEADER], [null, ...sheetRows(44562)[0]]] },
      { state: 'hidden', rows: [HEADER, ['old', '2020-01-01', 1]] },
      { rows: [HEADER, ...sheetRows(44562).slice(1)] },
    ],
    { from1904: true },
  ),
};

const COLUMNS = `${HEADER.join(', ')}, _source_row, _reject_reason`;

describe.each(Object.entries(ROUTES))('read %s', (_route, sizes) => {
  test.each(Object.entries(FORMS))('%s gives the rows of its clean twin', async (_form, content) => {
    const { typed, outcome } = await read(content, { sizes });
    expect(outcome).toEqual({
      status: 'loaded',
      rows: 3,
      signature: expect.any(String),
      unknownColumns: [],
      unreadable: {},
    });
    expect(await typed(COLUMNS)).toEqual(EXPECTED);
  });

  test('Parquet gives them too, whatever decimalMark says', async () => {
    const path = scratchFile();
    const casts = `sent_on::date as sent_on, cost::decimal(9, 2) as cost, weight_kg::double as weight_kg,
      pieces::double as pieces, is_fragile = 'Y' as is_fragile, scanned_at::timestamptz as scanned_at`;
    const values = ROWS.map((row) => `(${row.map((cell) => literal(cell || null)).join(', ')})`).join(', ');
    await withSession((session) =>
      session.run(
        `copy (select * replace (${casts}) from (values ${values}) t(${HEADER})) to ${literal(path)} (format parquet)`,
      ),
    );
    const { typed } = await read(await readFile(path), { sizes, settings: { decimalMark: ',' } });
    expect(await typed(COLUMNS)).toEqual(EXPECTED);
  });
});

test('a single JSON object is one row', async () => {
  expect(await (await read(JSON.stringify(records[0], null, 2))).typed(COLUMNS)).toEqual([EXPECTED[0]]);
});
