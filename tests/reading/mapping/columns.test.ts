import { describe, expect, test } from 'vitest';
import { compileMappings, mappingProblems } from '../../../shared/catalog/settings/mapping-problems.js';
import { readingSettings } from '../../../shared/catalog/settings/reading.js';
import type { Unit } from '../../../shared/catalog/sources/units.js';
import { unitInHeader } from '../../../shared/reading/mapping/header-units.js';
import { zoneFrom } from '../../../shared/reading/mapping/stated-zone.js';
import { ROUTES, readAll, withSession } from '../support.js';
import { loads, mapped, readings, refusal, under } from './support.js';

const base = { parcel_id: 'No', sent_on: 'Day' };
const TWO_ROUTES = Object.entries(ROUTES).slice(0, 2);

describe.each(Object.entries(ROUTES))('%s', (_route, sizes) => {
  test('every form of a column is read, and bronze keeps the text', async () => {
    const mapping = {
      where: `"Ref" <> 'Sum'`,
      columns: {
        parcel_id: ['Reference', 'Ref'],
        sent_on: { sql: 'make_date("Y"::int, "M"::int, 2)' },
        cost: 'Charge*',
        weight_kg: { position: 5, unit: 'oz' },
        pieces: { sql: '"M"::int * "M"::int' },
        is_fragile: { value: true },
        scanned_at: null,
        city: { fileName: '^out_([A-Z]+)' },
        currency: { preamble: String.raw`Billed in (\w+)` },
      },
      values: { city: { ULM: 'Ulm' } },
    };
    const file = [
      'Report, page 1\nBilled in CHF\n',
      'Ref;Y;M;Charge, net;Mass;scanned_at',
      'A1;2025;3;4,50;16;2025-03-02',
      'A2;2025;x;1,250;;',
      'A3;2025',
      ' Sum ;2',
    ].join('\n');
    const { rows, bronze, outcome } = await mapped(
      file,
      under(mapping, { sizes, name: 'out_ULM.csv' }),
      'parcel_id, sent_on, cost, weight_kg, pieces, is_fragile, scanned_at, city, currency, _left_out, _reject_detail',
    );
    expect(rows.slice(0, 2)).toEqual([
      ['A1', '2025-03-02', 4.5, 0.45359237, 9, true, null, 'Ulm', 'CHF', null, null],
      [
        'A2',
        null,
        1.25,
        null,
        null,
        true,
        null,
        'Ulm',
        'CHF',
        null,
        "sent_on: the mapping's expression fails on this row",
      ],
    ]);
    expect(rows.slice(2).map((row) => row.slice(-2))).toEqual([
      [null, 'the row has 2 fields, and the header 6'],
      ['filtered', null],
    ]);
    expect(outcome).toMatchObject({ unreadable: { pieces: 1 }, unknownColumns: [] });
    const [first, , , last] = await bronze();
    expect(first).toMatchObject({ weight_kg: '16', y: '2025', m: '3', scanned_at_2: '2025-03-02' });
    expect(first._stated).toBe(',parcel_id,sent_on,cost,weight_kg,pieces,is_fragile,city,currency,');
    expect(JSON.parse(first._headers as string)).toMatchObject({ weight_kg: 'Mass', scanned_at_2: 'scanned_at' });
    expect(last._raw).toBe(' Sum ;2');
  });

  test('as_date and as_number take their conventions from the file, as typed columns do', async () => {
    const columns = {
      parcel_id: 'No',
      sent_on: { sql: 'as_date("Day") + 1' },
      weight_kg: { sql: 'as_number("Kg") * 2' },
    };
    const file = `No\tDay\tKg\n${'A\t01/02/2026\t1,250\n'.repeat(8)}B\t01/13/2026\t2,5\n`;
    const { rows } = await mapped(file, under({ columns }, { sizes }), 'sent_on, weight_kg');
    expect([rows[0], rows[8]]).toEqual([
      ['2026-01-03', 2.5],
      ['2026-01-14', 5],
    ]);
  });

  test('lines that share a key are combined', async () => {
    const mapping = {
      decimalMark: ',',
      columns: { weight_kg: { header: 'Lb', unit: 'lb' } },
      combine: { cost: 'sum', weight_kg: 'sum', sent_on: 'min', city: 'first' },
    };
    const file = [
      'parcel_id;sent_on;cost;Lb;city;pieces',
      'A;20.01.2026;1.000,50;1,125;;7',
      'B;;;;;',
      ' A;03.02.2026;see note;2;Ulm;x',
      ';;5;;;',
      ';;6;;;',
      'A;;0,25;;Graz;',
    ].join('\n');
    const { rows, bronze } = await mapped(
      file,
      under(mapping, { sizes }),
      'parcel_id, sent_on, cost, weight_kg, city, pieces, _left_out, _reject_reason',
    );
    expect(rows.map((row) => row[6] ?? row[7])).toEqual([
      'combined',
      'NULL_CRITICAL_FIELD',
      'combined',
      'NULL_CRITICAL_FIELD',
      'NULL_CRITICAL_FIELD',
      null,
    ]);
    expect(rows[5].slice(0, 6)).toEqual(['A', '2026-01-20', 1000.75, 1.417476156, 'Ulm', 7]);
    expect((await bronze('cost')).at(-1)).toEqual({ cost: '0,25' });
  });
});

describe('expressions', () => {
  test('a date that the file leaves open is never guessed', async () => {
    const fromCell = { columns: { parcel_id: 'No', sent_on: { sql: 'as_date("Day")' } } };
    expect(await refusal('No,Day\nA,01/02/2026\n', fromCell)).toMatch(/as_date\("Day"\), row 1.*Set dateOrder/);
    const built = { columns: { parcel_id: 'No', sent_on: { sql: `as_date("Day" || '/2026')` } } };
    const file = 'No,Day\nA,01/02\nB,25/02\nC,03/03\n';
    expect((await mapped(file, under(built), 'sent_on')).rows.flat()).toEqual([null, '2026-02-25', '2026-03-03']);
    expect((await mapped(file, under({ ...built, dateOrder: 'DMY' }), 'sent_on')).rows[0]).toEqual(['2026-02-01']);
  });

  test('a result keeps its meaning in its column', async () => {
    const columns = {
      parcel_id: { sql: 'as_number("No")' },
      sent_on: { sql: 'as_instant("At")' },
      scanned_at: { sql: 'as_instant("At")' },
      weight_kg: { sql: '1234 / 1000', unit: 'g' },
      city: { sql: '"No"::date' },
    };
    const options = under({ columns, timeZone: 'Asia/Kolkata', decimalMark: ',' });
    const { rows, outcome } = await mapped('No;At\n41;2026-01-05 01:00\n', options, Object.keys(columns).join());
    expect(rows).toEqual([['41', '2026-01-05', expect.stringMatching(/^2026-01-04T19:30/), 0.001234, null]]);
    expect(outcome.unreadable).toEqual({ city: 1 });
  });

  test('what as_number cannot read is counted, and error() fails only its row', async () => {
    const columns = {
      ...base,
      cost: { sql: 'as_number("Fee")' },
      city: { sql: `if("No" = 'A', ERROR('é'), column_5)` },
    };
    const file = 'No,Day,Fee,To,to\nA,2026-01-05,#REF!,x,y\nB,2026-01-05,n/a,x,y\n';
    const { rows, outcome } = await mapped(file, under({ columns }), 'city');
    expect([rows.flat(), outcome.unreadable]).toEqual([[null, 'y'], { city: 1, 'as_number("Fee")': 1 }]);
    expect(await refusal(file, { columns: { ...base, city: { sql: '"To" || "to"' } } })).toMatch(
      /both stand for "to" in an expression/,
    );
  });

  test('small files share their statements, but not their values', async () => {
    const columns = {
      parcel_id: { sql: `'X' || "No"` },
      sent_on: { sql: 'as_date("Day")' },
      city: { fileName: '(.*)' },
    };
    const { typed, outcomes } = await readAll(
      [
        ['a', 'No,Day\n1,01/02/2026\n2,01/13/2026\n'],
        ['b', 'Day,No\n01/02/2026,3\n'],
        ['c', 'Day,No\n01/02/2026,4\n13/01/2026,5\n'],
      ],
      under({ columns }),
    );
    expect(outcomes.map(({ status }) => status)).toEqual(['loaded', 'refused', 'loaded']);
    expect((await typed(`concat_ws(' ', parcel_id, sent_on, city) as row`)).map(({ row }) => row)).toEqual([
      'X1 2026-01-02 a',
      'X2 2026-01-13 a',
      'X4 2026-02-01 c',
      'X5 2026-01-13 c',
    ]);
  });

  test.each([
    [{ fileName: '(' }, /fileName: Invalid regular expression/],
    [{ header: 'W', unit: 'lbs' }, /unit: Expected one of kg/],
    [{ heading: 'W' }, /Expected a header, a list/],
  ])('the form %j is explained', (form, message) => {
    expect(readingSettings.safeParse(under({ columns: { city: form } }).settings).error?.message).toMatch(message);
  });

  test('a wrong mapping is named with its column and cause', async () => {
    const settings = readingSettings.parse(
      under({
        where: '"No"',
        encoding: 'klingon',
        columns: {
          parcel_id: null,
          sent_on: { sql: 'current_date' },
          cost: { sql: '"Net" * 2', unit: 'kg' },
          weight_kg: { header: 'W', unit: 'mi' },
          city: { sql: "(select content from read_text('x'))" },
        },
        combine: { city: 'sum', parcel_id: 'max' },
      }).settings,
    );
    const problems = [
      ...mappingProblems(settings, [loads]),
      ...(await withSession((session) => compileMappings(session, settings))),
    ];
    expect(problems).toEqual(
      [
        /columns.parcel_id: every row needs it/,
        /combine.parcel_id: .*part of the key/,
        /columns.cost: cost has no unit/,
        /columns.weight_kg: .*kg, which mi cannot/,
        /combine.city: city is no number/,
        /encoding .*no encoding "klingon"/,
        /where .*must be a condition/,
        /columns.sent_on .*current_date/,
        /columns.cost .*does not compile.*as_number/,
        /columns.city .*subquery/,
      ].map((pattern) => expect.stringMatching(pattern)),
    );
    expect(
      readingSettings.safeParse(under({ columns: { city: { preamble: 'no group' } } }).settings).error?.message,
    ).toMatch(/needs a group/);
  });
});

describe('headers', () => {
  test('of several that match, only an exact one wins', async () => {
    const mapping = { columns: { ...base, cost: 'Fee*' } };
    expect((await mapped('No,Day,Fee tax,Fee*\nA,2026-01-05,1,2\n', under(mapping), 'cost')).rows).toEqual([[2]]);
    expect(await refusal('No,Day,Fee tax,Fee net\nA,2026-01-05,1,2\n', mapping)).toMatch(
      /"Fee tax", "Fee net" both stand for cost/,
    );
  });

  test('what a file lacks is named', async () => {
    const file = 'No,Day\nA,2026-01-05\n';
    expect(await refusal(file, { columns: { ...base, city: { sql: '"Town"' } } })).toMatch(
      /lacks the header "Town", which an expression names/,
    );
    expect(await refusal(file, { columns: { ...base, sent_on: 'Sent' } })).toMatch(/list: "sent_on": \["Sent"/);
    expect(await refusal(file, { columns: { ...base, sent_on: { preamble: 'On (.*)' } } })).toMatch(
      /sent_on \(the text above/,
    );
    const { outcome } = await mapped(file, under({ columns: { ...base, cost: 'Fee', city: ['Town', null] } }), 'cost');
    expect(outcome.warnings).toEqual([expect.stringMatching(/file.csv lacks cost \(mapped to "Fee"\)/)]);
  });
});

describe('units', () => {
  test('a header names its unit plainly, doubtfully or not at all', () => {
    const expected: [Unit, string | undefined, string][] = [
      ['kg', 'lb', 'Weight (lb)|WeightLbs|wt_pounds|Gross Wt [LBS.]'],
      ['kg', 'kg', 'Weight (Kilograms)|KGS|Gewicht in kg'],
      ['kg', 'g', 'Weight_g|Weight (g)|weight in gms'],
      ['kg', 't', 'Tonnes|Weight (MT)|Metric tons|Net [t]'],
      ['kg', 'doubtful', 'Weight (ton)|Short tons|Weight kg/lb|Weight (1000 kg)|Lane T'],
      ['kg', undefined, 'Gross|Gr Wt|G.W.|Billed weight|Compound weight|Tonnage'],
      ['km', 'mi', 'Distance_miles|Loaded Miles|dist (mi)'],
      ['km', 'm', 'Distance (m)|distance_meters'],
      ['km', 'doubtful', 'Nautical miles|Distance (nm)'],
      ['C', 'F', 'Temp °F|Temp, °F (LGR S/N: 1, LBL: Room C)|TempF|Temp (*F)|Temp, ?F|Temp ℉|deg_f|Temp ºF|Fahrenheit'],
      ['C', 'C', 'Temp (°C)|Probe C|Temp oC'],
      ['C', 'K', 'Temp [K]|Kelvin'],
      ['C', 'doubtful', 'Probe F'],
      ['C', undefined, 'T|Temp of cargo|Temp 1|Reefer temp'],
      ['l', 'us_gal', 'Fuel (US gal)|fuel_us_gallons'],
      ['l', 'imp_gal', 'Fuel (imp. gal)|UK gallons'],
      ['l', 'doubtful', 'Fuel (gal)|Gallons|Fuel (kg)'],
      ['km/h', 'mph', 'Speed (MPH)|Miles per hour'],
      ['km/h', 'km/h', 'Speed km/h|speed_kph'],
      ['km/h', 'doubtful', 'Speed (m/s)|Knots'],
    ];
    for (const [own, unit, headers] of expected)
      for (const header of headers.split('|')) expect([header, unitInHeader(header, own)]).toEqual([header, unit]);
  });

  test('a plain unit is converted with a notice, and a doubtful one refused', async () => {
    const file = 'No,Day,Mass (lb),Mass (ton),Qty (gal)\nA,2026-01-05,10,2,3\n';
    const { rows, outcome } = await mapped(
      file,
      under({ columns: { ...base, weight_kg: 'Mass (lb)', pieces: 'Qty (gal)' } }),
      'weight_kg, pieces',
    );
    expect(rows).toEqual([[4.5359237, 3]]);
    expect(outcome.warnings).toEqual(['"Mass (lb)" is in lb, and was converted to kg for weight_kg.']);
    expect(await refusal(file, { columns: { ...base, weight_kg: 'Mass (ton)' } })).toMatch(
      /"Mass \(ton\)" does not say clearly.*"unit"/,
    );
    const stated = under({ columns: { ...base, weight_kg: { header: 'Mass (ton)', unit: 't' } } });
    expect((await mapped(file, stated, 'weight_kg')).rows).toEqual([[2000]]);
  });
});

describe('currency signs', () => {
  const costs = (...amounts: string[]) =>
    `parcel_id,sent_on,cost\n${amounts.map((amount) => `A,2026-01-05,${amount}\n`).join('')}`;

  test.each([
    [['$5', '¥600'], undefined, /"\$5".* and .*different currencies|"¥600".* and .*different currencies/],
    [['$5', 'A$6'], undefined, /different currencies/],
    [['5 EUR', '6'], 'USD', /"5 EUR" \(cost, row 1\) is not in USD/],
    [['$5', '6 USD', 'US$7'], undefined, undefined],
    [['$5', 'C$6'], 'CAD', undefined],
    [['Rs. 5', '₹6'], 'INR', undefined],
  ])('%s under %s', async (amounts, currency, reason) => {
    expect(await refusal(costs(...amounts), [], { settings: { currency } })).toEqual(
      reason && expect.stringMatching(reason),
    );
  });

  test('do not matter beside a currency column, but do through as_number', async () => {
    expect(await refusal(costs('$5', '€6'), { columns: { currency: { value: 'EUR' } } })).toBeUndefined();
    expect(await refusal(costs('$5', '€6'), { columns: { cost: { sql: 'as_number(cost)' } } })).toMatch(
      /different currencies/,
    );
  });
});

describe("a logger's download", () => {
  test('zones are read as files state them', () => {
    const zones = {
      'GMT+01:00': '+01:00',
      'UTC-7': '-07:00',
      '+0545': '+05:45',
      '5.50': '+05:30',
      '-3.30': '-03:30',
      '0.00': 'UTC',
      CEST: '+02:00',
    };
    for (const [written, zone] of Object.entries({
      ...zones,
      'Asia/Dubai': 'Asia/Dubai',
      IST: undefined,
      '+25': undefined,
    }))
      expect([written, zoneFrom(written)]).toEqual([written, zone]);
  });

  test.each(TWO_ROUTES)('%s: a deep header, short rows, a footer, and a zone and unit above', async (_route, sizes) => {
    const mapping = {
      source: 'readings',
      files: undefined,
      contains: '^Model: Frosty',
      headerRow: { after: '^Log:' },
      padRows: true,
      timeZone: { preamble: 'Clock: (.*)' },
      where: `"When" like '20%'`,
      columns: {
        probe: { preamble: 'Unit (.*)' },
        taken_at: 'When',
        temperature: { header: 'T', unit: { preamble: 'Scale: (.*)' } },
      },
    };
    const top = [
      'Model: Frosty',
      'Unit 77',
      'Clock: GMT-03:30',
      'Scale: °F',
      'When\tT',
      ...Array(300).fill('Day: fine'),
      'Log:',
    ];
    const file = [...top, 'When\tT\tEvent', '2026-01-05 10:00\t46.4', '2026-01-05 10:05\t\tDoor', 'Signed: 1f'].join(
      '\r\n',
    );
    const options = under(mapping, { sizes, sources: [readings] });
    expect((await mapped(file, options, 'probe, taken_at, temperature, _left_out')).rows).toEqual([
      ['77', expect.stringMatching(/^2026-01-05T13:30/), 8, null],
      ['77', expect.stringMatching(/^2026-01-05T13:35/), null, 'filtered'],
      ['77', null, null, 'filtered'],
    ]);
    expect(await refusal(file.replace('GMT-03:30', 'IST'), mapping)).toMatch(/time zone, "IST"/);
    expect(await refusal(file.replace('Frosty', 'Icy'), mapping)).toMatch(/do not match \^Model: Frosty/);
  });
});
