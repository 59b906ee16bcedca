import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { inspectionText } from '../../../cli/support/inspection-text.js';
import { readingSettings } from '../../../shared/catalog/settings/reading.js';
import { inspectFile } from '../../../shared/reading/inspect/inspect.js';
import { scratchFolder } from '../../support/lake.js';
import { inputFile, parcels } from '../support.js';

const inspect = (name: string, content: string | Buffer, settings = {}, mapping?: unknown) =>
  inspectFile(inputFile(name, content), {
    sources: [parcels],
    settings: readingSettings.parse(settings),
    hints: {},
    rows: 1,
    mapping,
  });

test('it shows how a file would be read', async () => {
  const csv = 'Report\nParcel ID;Sent on;Cost;Town;Note\n007;13.01.2026;1.234;Köln;x\n8;14.01.2026;2,5;;\n9;;free;;';
  const text = inspectionText(await inspect('a.csv', Buffer.from(csv, 'latin1'))).replace(/ +/g, ' ');
  expect(text.split('\n')).toEqual(
    expect.arrayContaining([
      'Source parcels, by its header',
      'Encoding windows-1252',
      'Separator semicolon',
      'Header line 2',
      'Rows 3: 2 load, 1 rejected',
      'Date order day first',
      'Decimal comma cost',
      'Unknown columns "Note"',
      'cost money "Cost" 1',
      'pieces integer (absent)',
      '007 2026-01-13 1234 Köln',
      ' row 3: NULL_CRITICAL_FIELD: sent_on is empty',
    ]),
  );
});

test('the mapping drafted for an unrecognised file works once it is filled in, and not before', async () => {
  const [name, csv] = ["o'brien [1]* 2026-01-02.csv", 'AWB,Sent on (local),Freight cost,city\nA,2026-01-02,5,Goa'];
  const mapping = Reflect.get(await inspect(name, csv), 'mapping');
  expect(mapping).toEqual({
    files: "o'brien ?*?? *.csv",
    source: 'parcels',
    columns: { parcel_id: '<your header>', sent_on: 'Sent on (local)', cost: 'Freight cost' },
  });
  expect(await inspect(name, csv, { mappings: [mapping] })).toHaveProperty('status', 'refused');
  mapping.columns.parcel_id = 'AWB';
  expect(await inspect(name, csv, { mappings: [mapping] })).toMatchObject({
    sources: [{ firstRows: [{ parcel_id: 'A', cost: 5 }] }],
  });
});

test('a given mapping is tried, with the fate of each row, and a wrong one is named', async () => {
  const csv = 'Ref,Day,Price\nA,2026-01-02,5\nB,soon,6\nTotal,,11';
  const columns = { parcel_id: 'Ref', sent_on: 'Day', cost: 'Price' };
  const mapping = { files: 'a.csv', source: 'parcels', where: `"Ref" <> 'Total'`, columns };
  expect(await inspect('a.csv', csv, {}, mapping)).toMatchObject({
    status: 'refused',
    draft: {
      origin: 'given',
      header: ['Ref', 'Day', 'Price'],
      firstRecords: [['A', '2026-01-02', '5']],
      preview: { sources: [{ rows: 3, loadedRows: 1, filteredRows: 1, rejectedFor: { SCHEMA_VALIDATION_FAILED: 1 } }] },
    },
  });
  const reading = { ...mapping, where: `(select true from read_text('a.csv'))` };
  await expect(inspect('a.csv', csv, {}, reading)).rejects.toThrow(/correct the mapping:\s+where/);
  await expect(inspect('a.csv', csv, {}, { ...mapping, columns: { price: 'Price' } })).rejects.toThrow(
    /no column "price"/,
  );
});

test("a draft keeps what still applies of the user's own mapping", async () => {
  const own = {
    files: 'a*',
    source: 'parcels',
    where: 'true',
    columns: { parcel_id: 'Ref', sent_on: 'Day', city: { value: 'Goa' } },
  };
  const { mapping, draft } = await inspect('a.csv', 'Ref,Sent on (local),cost\nA,2026-01-02,5', { mappings: [own] });
  expect(mapping).toEqual({ ...own, columns: { ...own.columns, sent_on: ['Sent on (local)', 'Day'] } });
  expect(draft?.preview.status).toBe('readable');
});

test('each member of a zip is inspected', async () => {
  const members = {
    'a.csv': 'parcel_id,sent_on,cost\nA,2026-01-02,5',
    'b.csv': 'Parcel No,Sent on,Cost (net)\nB,2026-01-02,5',
  };
  const zip = zipSync(Object.fromEntries(Object.entries(members).map(([name, text]) => [name, Buffer.from(text)])));
  expect(await inspect('all.zip', Buffer.from(zip))).toMatchObject({
    status: 'refused',
    members: [{ status: 'readable' }, { mapping: { files: 'b.csv', columns: { parcel_id: 'Parcel No' } } }],
  });
});

test('the command exits 3 for a file that would be refused, and creates no lake', () => {
  const folder = scratchFolder({ 'a.csv': 'id,name\n1,North' });
  const flags = ['--source', 'regions', '--json', '--lake', join(folder, 'lake')];
  const { status, stdout } = spawnSync(process.execPath, [
    '--import',
    'tsx',
    'cli/main.ts',
    'inspect',
    join(folder, 'a.csv'),
    ...flags,
  ]);
  expect(status).toBe(3);
  expect(JSON.parse(String(stdout))).toMatchObject({
    status: 'refused',
    header: ['id', 'name'],
    mapping: { source: 'regions' },
  });
  expect(readdirSync(folder)).toEqual(['a.csv']);
});
