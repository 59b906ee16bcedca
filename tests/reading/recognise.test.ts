import { describe, expect, test } from 'vitest';
import { mappingProblems } from '../../shared/catalog/settings/mapping-problems.js';
import { readingSettings, settingsFingerprint } from '../../shared/catalog/settings/reading.js';
import type { Source } from '../../shared/catalog/sources/source.js';
import { dateInFileName } from '../../shared/reading/file-names.js';
import { isDataFileName } from '../../shared/reading/input/data-files.js';
import { sourceOfRecord } from '../../shared/reading/recognise.js';
import { parcels, read, recognitionsOf, refusalOf, type Options } from './support.js';
import { workbook } from './workbook.js';

const people = (name: string, optional: string): Source => ({
  name,
  description: '',
  exampleFile: `${name}.csv`,
  columns: [
    { name: 'id', type: 'text', required: 'value' },
    { name: 'name', type: 'text', required: 'value' },
    { name: optional, type: 'text' },
  ],
});
const sources = [parcels, people('drivers', 'licence'), people('customers', 'email')];

const sourcesOf = async (content: string | Uint8Array, options: Options = {}) =>
  (await recognitionsOf(content, { sources, ...options })).map(({ source }) => source);

describe('which source a file belongs to', () => {
  const mappings = [{ files: 'HR_*.csv', source: 'drivers' }];

  test('the flag, then a mapping, the folder, the header and the name', async () => {
    const options = { name: 'hr_1.CSV', settings: { mappings } };
    expect(await sourcesOf('id,name', { ...options, hints: { forcedSource: 'customers' } })).toEqual(['customers']);
    expect(await sourcesOf('id,name', { ...options, hints: { folder: 'customers' } })).toEqual(['drivers']);
    expect(await sourcesOf('id,name,licence', { hints: { folder: 'customers/2026' } })).toEqual(['customers']);
    expect(await sourcesOf('id,name,licence', { name: 'customers.csv', hints: { folder: 'inbox' } })).toEqual([
      'drivers',
    ]);
    expect(await sourcesOf('id,name', { name: 'Customer list.csv' })).toEqual(['customers']);
  });

  test('a header without any typical column gives way to a source that requires more', async () => {
    const text = (name: string) => ({ name, type: 'text' as const });
    const visitors: Source = {
      ...people('visitors', 'badge'),
      typical: ['badge'],
      columns: [{ ...text('id'), required: 'value' }, ...['name', 'host', 'gate', 'badge'].map(text)],
    };
    const options = { sources: [visitors, people('drivers', 'licence')] };
    expect(await sourcesOf('id,name,host,gate', options)).toEqual(['drivers']);
    expect(await sourcesOf('id,name,host,badge', options)).toEqual(['visitors']);
    expect(await sourcesOf('id,host,gate', options)).toEqual(['visitors']);
    expect(sourceOfRecord(['id', 'name', 'host'], options.sources)?.name).toBe('drivers');
  });

  test('a tie that the name does not break is refused', async () => {
    expect(await refusalOf('id,name', { sources })).toMatch(/drivers and customers equally well/);
  });

  test('an unknown header names the nearest source and what it lacks', async () => {
    expect(await refusalOf('Report\nAWB;sent_on;city\n1;2;3', { sources })).toMatch(
      /nearest is parcels.*lacks parcel_id, cost\. It has "AWB"/,
    );
    expect(await refusalOf('id,name', { sources, hints: { folder: 'parcels' } })).toMatch(
      /meant for parcels \(by its folder\)/,
    );
  });

  test("a JSON file's header is the union of its records' keys, however late one comes", async () => {
    expect(await sourcesOf(`${'{"id": 1}\n'.repeat(60_000)}{"name": "A", "email": "a"}`)).toEqual(['customers']);
  });

  test('a file feeds the source of each mapping that it matches, and a workbook that of each sheet', async () => {
    const both = [...mappings, { files: '*.csv', source: 'customers' }];
    expect(await sourcesOf('id,name', { name: 'HR_1.csv.gz', settings: { mappings: both } })).toEqual([
      'drivers',
      'customers',
    ]);
    const sheets = ['email', 'licence'].map((column) => ({ rows: [['id', 'name', column]] }));
    expect(await sourcesOf(workbook(sheets))).toEqual(['customers', 'drivers']);
  });

  test('an event is recognised by its own fields', () => {
    expect(sourceOfRecord(['ID', 'Name', 'email', 'other'], sources)?.name).toBe('customers');
    expect(sourceOfRecord(['id', 'name'], sources)).toBeUndefined();
    expect(sourceOfRecord(['id'], sources)).toBeUndefined();
  });
});

describe('mappings', () => {
  const mapping = {
    files: 'TMS_*',
    source: 'parcels',
    dateOrder: 'MDY',
    columns: { parcel_id: 'AWB No', cost: 'Freight ($)' },
    values: { city: { BOM: "Mumbai's" }, is_fragile: { glass: 'Y', '': 'N' }, cost: { free: '0' } },
  };
  const options = { name: 'TMS_1.csv', settings: { dateOrder: 'DMY', mappings: [mapping] } };

  test('rename columns and replace values, while bronze stays as written', async () => {
    const csv =
      'AWB No,parcel_id,sent_on,Freight (€),Freight ($),is_fragile,city\nA,x,1/2/2026,9,free,Glass, bom \nB,y,1/2/2026,9,5,,Goa';
    const { typed, bronze, outcome } = await read(csv, options);
    expect((await typed('parcel_id, sent_on, cost, is_fragile, city')).map(Object.values)).toEqual([
      ['A', '2026-01-02', 0, true, "Mumbai's"],
      ['B', '2026-01-02', 5, false, 'Goa'],
    ]);
    expect((await bronze('cost, city, parcel_id_2'))[0]).toEqual({ cost: 'free', city: ' bom ', parcel_id_2: 'x' });
    expect(outcome).toMatchObject({ unknownColumns: ['parcel_id', 'Freight (€)'], unreadable: {} });
  });

  test('a mapped header that is missing is named', async () => {
    expect(await refusalOf('AWB,sent_on,cost', options)).toContain('lacks parcel_id (mapped to "AWB No")');
  });

  test('unknown sources, columns and zones are pointed out', () => {
    const mappings = [
      mapping,
      { files: '*', source: 'parcel' },
      { files: '*', source: 'parcels', values: { cty: {} } },
    ];
    expect(mappingProblems(readingSettings.parse({ mappings }), sources)).toEqual([
      'mappings[1].source: there is no source "parcel". Did you mean "parcels"?',
      'mappings[2].values: parcels has no column "cty". Did you mean "city"?',
    ]);
    expect(readingSettings.safeParse({ timeZone: 'Asia/Pune' }).success).toBe(false);
  });

  test('the fingerprint changes only with settings that concern the file', () => {
    const of = (settings: object) => settingsFingerprint('a.csv', readingSettings.parse(settings));
    expect(of({ mappings: [mapping] })).toBe(of({}));
    const relevant = [
      {},
      { dateOrder: 'DMY' },
      { limits: { maxColumns: 5 } },
      { mappings: [{ ...mapping, files: 'a*' }] },
    ];
    expect(new Set(relevant.map(of)).size).toBe(4);
  });
});

test('lock files, dot files and other formats are no data files', () => {
  const data = ['a.csv', 'A.TSV', 'a.jsonl.gz', 'a.xlsx', 'a.parquet'];
  expect([...data, '~$a.xlsx', '.a.csv', 'a.pdf', 'a.csv.part', 'README.md'].filter(isDataFileName)).toEqual(data);
});

test.each([
  ['shipment_daily=2025-12-01.csv', '2025-12-01'],
  ['iot_telemetry_20260206_143000_batch001.json', '2026-02-06'],
  ['export20260206143000.csv', '2026-02-06'],
  ['2025-02-30 fixed 2025_03_01.csv', '2025-03-01'],
  ['batch_120260206.csv', undefined],
])('the date in %s is %s', (name, date) => {
  expect(dateInFileName(name)).toBe(date);
});
