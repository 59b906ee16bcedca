import { expect, test } from 'vitest';
import { domains } from '../../../domains/index.js';
import { readingSettings } from '../../../shared/catalog/settings/reading.js';
import { readVocabularies } from '../../../shared/catalog/sources/vocabulary.js';
import { draftMapping } from '../../../shared/reading/inspect/draft-mapping.js';
import { sampleTables } from '../../../shared/reading/inspect/sample.js';
import { inputFile, withSession } from '../support.js';
import { LOOK_ALIKES } from './exports.js';

const sources = domains.flatMap((domain) => domain.sources);
const vocabularies = readVocabularies(domains);
const settings = readingSettings.parse({});

async function draft(fileName: string, text: string | Buffer, only?: string) {
  const file = inputFile(fileName, text);
  const tables = await withSession((session) => sampleTables({ session, file, limits: settings.limits }));
  const allowed = sources.filter(({ name }) => name === (only ?? name));
  const { mapping, guesses } = draftMapping({ fileName, tables, sources: allowed, vocabularies, settings })!;
  const strength = Object.fromEntries(guesses.map((guess) => [guess.path.replace('columns.', ''), guess.strength]));
  return { mapping, guesses, strength };
}

test.each(LOOK_ALIKES)('$name', async ({ name, text, source = 'shipments', right, has = {} }) => {
  const { mapping, guesses } = await draft(name, text);
  const drafted = guesses.flatMap(({ path, strength, reason }) => {
    const [part, column] = path.split('.');
    if (part !== 'columns' || strength === 'open') return [];
    const form = mapping.columns?.[column];
    const found = form === undefined ? reason : JSON.stringify(form);
    const isRight = [right[column] ?? []]
      .flat()
      .some((each) => (typeof form === 'string' ? form === each : found.includes(each)));
    return [[column, isRight ? right[column] : `${strength}: ${found}`]];
  });
  expect({ source: mapping.source, ...Object.fromEntries(drafted) }).toEqual({ source, ...right });
  expect(mapping).toMatchObject(has);
});

test('what could mislead is left out, or called weak', async () => {
  const { mapping, strength } = await draft(
    'orders.csv',
    `ID,Order Date,Carrier,Product,Amount,Weight,Delivery Date,Status
1,2026-01-13,Kestrel,Lamp,40.00,12,2026-01-16,In Transit
2,2026-01-14,Kestrel,Desk,90.00,55,2026-01-17,Parked`,
  );
  expect(mapping.columns).not.toHaveProperty('shipment_cost');
  expect(strength).toMatchObject({
    shipment_id: 'weak',
    shipment_date: 'weak',
    shipment_cost: 'open',
    package_weight_kg: 'weak',
    delivery_date: 'weak',
    'values.delivery_status': 'open',
    carrier_id: 'sure',
  });
});

test('no required column is guessed without evidence', async () => {
  const { mapping } = await draft('a.csv', 'Sr,Carrier,ETA,Freight\n1,K,2026-01-13,5\n2,K,2026-01-14,6', 'shipments');
  expect(mapping.columns).toMatchObject({ shipment_id: '<your header>', shipment_date: '<your header>' });
  const staff = await draft('staff.csv', 'Badge,Joined,Salary\nE101,2021-03-15,100\nE107,2022-07-19,120');
  expect(Object.values(staff.mapping.columns!)).toContain('<your header>');
});

test('a total that each line repeats counts once', async () => {
  const lines = (costs: number[]) =>
    `AWB,Ship Date,Freight\n${costs.map((cost) => `A1,2026-01-13,${cost}\n`).join('')}`;
  expect((await draft('a.csv', lines([9, 9]))).mapping.combine).toEqual({ shipment_cost: 'max' });
  expect((await draft('a.csv', lines([9, 4]))).mapping.combine).toEqual({ shipment_cost: 'sum' });
});

test('a rare repeat is taken for a correction, and not added up', async () => {
  const rows = Array.from({ length: 30 }, (_, i) => `A${i},2026-01-13,9`);
  const { mapping, strength } = await draft('a.csv', ['AWB,Ship Date,Freight', ...rows, 'A1,2026-01-13,4'].join('\n'));
  expect([mapping.combine, strength.combine]).toEqual([undefined, 'open']);
});

test('a date order that nothing tells is left open, and a name of figures takes no other file', async () => {
  const { mapping, strength } = await draft('20260105.csv', 'AWB,Ship Date\nA1,01/02/2026\nA2,05/03/2026');
  expect([mapping.dateOrder, strength.dateOrder, mapping.files]).toEqual([
    undefined,
    'open',
    `${'[0-9]'.repeat(8)}.csv`,
  ]);
});

test("a vocabulary speaks only of its source's columns", () => {
  for (const [name, { columns }] of Object.entries(vocabularies)) {
    const known = sources.find((source) => source.name === name)!.columns.map((column) => column.name);
    const entries = [...known, ...Object.keys(columns).filter((column) => columns[column].type)];
    const named = Object.entries(columns).flatMap(([column, words]) => [
      column,
      ...[words.after, words.fallback, words.variesWithin, words.inHeaderOf, ...Object.keys(words.emptyWhile ?? {})],
      ...words.otherwise.flatMap(({ sql }) => [...sql.matchAll(/\{(\w+)\}/g)].map(([, input]) => input)),
    ]);
    expect(named.filter((column) => column && !entries.includes(column))).toEqual([]);
  }
});

test('"Shipped" is under way only in a file that can also say "Delivered"', async () => {
  const values = async (other: string) =>
    (await draft('a.csv', `AWB,Ship Date,Status\nA1,2026-01-13,Shipped\nA2,2026-01-13,${other}`)).mapping.values;
  expect(await values('Delivered')).toEqual({ delivery_status: { Shipped: 'IN_TRANSIT' } });
  expect(await values('Cancelled')).toBeUndefined();
});

test('a charge beside its surcharge is weak, a day of tracking is no ship date, and a shared key is named', async () => {
  const ltl = await draft('a.csv', 'PRO,P/U Date,Del Date,Linehaul,FSC,Total\n71,2026-01-13,2026-01-15,80,9,89');
  expect([ltl.mapping.columns!.shipment_date, ltl.strength.shipment_cost]).toEqual(['P/U Date', 'weak']);
  const labels = await draft(
    'a.csv',
    `AWB,Created Date,Tracking Date${'\nA1,2026-01-13,2026-01-15'.repeat(2)}`,
    'shipments',
  );
  expect([labels.mapping.columns!.shipment_date, labels.strength.combine]).toEqual(['Created Date', 'open']);
});

test('commas within quoted titles are no separator', async () => {
  const { mapping } = await draft(
    'a.csv',
    '"#";"Time, local";"Temp, °C (a, b)"\n1;2026-01-13 08:00;4,5\n2;2026-01-13 08:10;4,6',
  );
  expect(mapping.columns).toMatchObject({ temperature: 'Temp, °C (a, b)' });
});
