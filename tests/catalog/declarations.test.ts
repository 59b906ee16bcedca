import { readFileSync } from 'node:fs';
import { Ajv } from 'ajv';
import { describe, expect, it } from 'vitest';
import { domains } from '../../domains/index.js';
import { parseSettings } from '../../shared/catalog/settings/settings.js';
import { DEPOTS, parcelsLake } from '../support/parcels.js';

const full = (sql: string) => `/*\ndescription: x\nkind: full\ngrain: []\n*/\n${sql}`;

describe('a wrong model', () => {
  it.each([
    ['no header', 'select 1', 'must start with a /* header */'],
    ['an unknown header field', '/*\ndescription: x\nkind: full\ngrain: []\naudit: y\n*/ select 1', 'audit'],
    ['an unknown table', full('from silver.parcel'), 'Did you mean "silver.parcels"'],
    ['an unknown fragment', full('select {{ provenence }}'), 'Did you mean "provenance"'],
    ['an unknown setting', full('select {{ settings.parcels.factr }}'), 'no setting "parcels.factr"'],
    ['a cycle', full('from gold.extra'), 'gold.extra → gold.extra'],
  ])('is refused for %s', async (_name, text, message) => {
    await expect(parcelsLake({}, { 'gold/extra.sql': text })).rejects.toThrow(message);
  });

  it('is not published with a type that Delta lacks', async () => {
    const lake = await parcelsLake({}, { 'gold/extra.sql': full('select sum(1) as n from silver.depots') });
    expect((await lake.attempt(DEPOTS)).failures[0].error).toContain('HUGEINT');
  });
});

describe('wrong settings', () => {
  it.each([
    [{ timezone: 'UTC' }, 'Unknown setting "timezone". Did you mean "timeZone"?'],
    [{ shipments: { outlierFacter: 3 } }, 'Did you mean "outlierFactor"?'],
    [{ shipments: { outlierFactor: 'ten' } }, 'shipments.outlierFactor'],
    [{ mappings: [{ files: '*', source: 'shipments', colums: {} }] }, 'Did you mean "columns"?'],
    [{ mappings: [{ files: '*', source: 'shipment' }] }, '"shipments"'],
    [[], 'expected object'],
  ])('%j are explained', (settings, message) => {
    expect(() => parseSettings(domains, settings)).toThrow(message);
  });
});

it('publishes a JSON Schema that agrees with the settings', () => {
  const validate = new Ajv({ strict: false, validateFormats: false }).compile(
    JSON.parse(readFileSync('settings.schema.json', 'utf8')),
  );
  const good = {
    dateOrder: 'DMY',
    coldchain: { lateUpdates: 'splice' },
    mappings: [{ files: '*', source: 'regions' }],
  };
  expect(parseSettings(domains, good)).toMatchObject(good);
  expect([good, { timezone: 'UTC' }, { fleet: { fuelReadings: 'total' } }].map((each) => validate(each))).toEqual([
    true,
    false,
    false,
  ]);
});
