import { describe, expect, test } from 'vitest';
import type { Source, ValueType } from '../../shared/catalog/sources/source.js';
import { ROUTES, read, refusalOf } from './support.js';

const sourceWith = (type: ValueType): Source => ({
  name: 'cases',
  description: '',
  exampleFile: 'cases.csv',
  columns: [
    { name: 'id', type: 'text', required: 'value' },
    { name: 'value', type },
  ],
});

const UNREADABLE = Symbol('unreadable');
type Case = [written: string, expected: unknown];
const all = (expected: unknown, ...written: string[]): Case[] => written.map((text) => [text, expected]);
const NULLS = all(null, '', ' ', 'NULL', 'null', 'N/A', ' n/a ', 'NaN');

async function check(type: ValueType, cases: Case[], settings = {}) {
  const csv = `id,value\n${cases.map(([written], i) => `${i},"${written}"\n`).join('')}`;
  const { typed, outcome } = await read(csv, { sources: [sourceWith(type)], settings });
  const rows = await typed(type === 'text' ? 'value' : 'value, _unreadable_value');
  expect(rows.map((row, i) => [cases[i][0], row._unreadable_value ? UNREADABLE : row.value])).toEqual(cases);
  const count = cases.filter(([, expected]) => expected === UNREADABLE).length;
  expect(outcome).toHaveProperty('unreadable', count > 0 ? { value: count } : {});
}

describe('spellings', () => {
  test('text is trimmed, and null words stay words', () =>
    check('text', [
      ...all('a b', 'a b', ' a b\t', '\u00a0a b\u00a0'),
      ...all('café', 'café', 'cafe\u0301', 'café\0\0'),
      ['NULL', 'NULL'],
      ['007', '007'],
      [' ', null],
    ]));

  test('numbers', () =>
    check('number', [
      ...all(1234.5, '1234.5', '+1234.50', '1,234.50', '1.234,50', '1 234,50', '1\u202f234,5', "1'234.50", '1.2345E3'),
      ...all(1234.5, '$1,234.50', '₹ 1,234.50', 'Rs. 1234.5', 'R$ 1.234,50', '1234.50 EUR', 'US$1234.5'),
      ...all(-12.5, '-12.5', '(12.50)', '($12.50)', '$(12.50)', '-$12.50', '$-12.50', '−12.5', '12.50-'),
      ...all(123456.5, '1,23,456.50'),
      ...all(1234567, '1,234,567', '1.234.567'),
      ...all(0.5, '.5', '0,500', '０．５', '￥０.５　'),
      ...NULLS,
      ...all(
        UNREADABLE,
        'inf',
        '-Infinity',
        '1e400',
        '1_000',
        '0x1F',
        '12 kg',
        '50%',
        '1,2,3',
        '1.2.3',
        '12 34',
        '--5',
        '(5',
        '.',
        '$',
        '1$2',
        '5-3',
      ),
    ]));

  test('integers', () =>
    check('integer', [
      ...all(29, '29', '29.0', '029', '29,00', '2.9e1'),
      ['9007199254740993', '9007199254740993'],
      ...all(UNREADABLE, '1.5', '0.4', '1e30', '1e999999999', '99999999999999999999', 'true'),
    ]));

  test('money rounds half away from zero', () =>
    check('money', [
      ['1.005', 1.01],
      ['-1.005', -1.01],
      ['(2.675)', -2.68],
      ['0.00499', 0],
      ['1e-2', 0.01],
      ['5e-3', 0.01],
      ['5e-9', 0],
      ['1e17', UNREADABLE],
    ]));

  test('yes and no', () =>
    check('boolean', [
      ...all(true, 'Y', 'y', 'Yes', 'true', ' TRUE ', '1', 'ＹＥＳ'),
      ...all(false, 'N', 'no', 'False', '0'),
      ...NULLS,
      ...all(UNREADABLE, '2', 'maybe'),
    ]));

  test('dates are the day as written', () =>
    check(
      'date',
      [
        ...all(
          '2006-06-02',
          '2006-06-02',
          '2006/6/2',
          '2006.06.02',
          '20060602',
          '2-Jun-06',
          '02JUN2006',
          '2 June 2006',
        ),
        ...all(
          '2006-06-02',
          'June 2nd, 2006',
          'Jun. 2, 2006',
          'Friday, 2 June 2006',
          '2006-Jun-02',
          '2/6/06',
          '2. 6. 2006',
          '02 06 2006',
        ),
        ...all(
          '2006-06-02',
          '2006-06-02 00:00:00',
          '2006-06-02T23:30:00-08:00',
          '2006-06-02T00:30+05:30',
          '2/6/2006 11:59 PM',
        ),
        ['3 Sept 2026', '2026-09-03'],
        ['45992', '2025-12-01'],
        ['1 August 69', '1969-08-01'],
        ['1 August 68', '2068-08-01'],
        ...all('2006-06-02', '２００６／０６／０２', '2006年6月2日'),
        ...NULLS,
        ...all(
          UNREADABLE,
          '2026-02-30',
          '2026-13-01',
          '2026-01-1x',
          '2026-01-01x',
          '0000-00-00',
          '13/13/2026',
          '2 Juno 2006',
        ),
        ...all(
          UNREADABLE,
          'infinity',
          'epoch',
          '2026-01',
          '12345',
          '1/2/202',
          '2026-01-01 25:00:00',
          'Date Not Captured',
        ),
      ],
      { dateOrder: 'DMY', timeZone: 'Pacific/Auckland', limits: { earliestDate: '1969-08-01', yearsAhead: 50 } },
    ));

  test('an offset is honoured, where a cast to TIMESTAMP would drop it, and other times are in timeZone', () =>
    check(
      'instant',
      [
        ...all(
          '2026-02-06T09:00:00.000Z',
          '2026-02-06T09:00:00Z',
          '2026-02-06T14:30:00+05:30',
          '2026-02-06 01:00:00-08',
        ),
        ...all(
          '2026-02-06T09:00:00.000Z',
          '2026-02-06 14:30 +0530',
          '2026-02-06 09:00:00 UTC',
          'Fri, 06 Feb 2026 09:00:00 GMT',
        ),
        ...all(
          '2026-02-06T09:00:00.000Z',
          '2026-02-06 14:30:00',
          '2026-02-06T14:30',
          '20260206T143000',
          '20260206143000',
          '6 Feb 2026 2:30 p.m.',
        ),
        ['46059.6041666667', '2026-02-06T09:00:00.000Z'],
        ...all('2026-02-05T18:30:00.000Z', '2026-02-06', '6-Feb-26 12:00 AM', '2026-02-05 24:00:00'),
        ...all('2026-02-06T09:00:00.000250Z', '2026-02-06 14:30:00.000250', '2026/02/06 09:00:00,0002509Z'),
        ...NULLS,
        ...all(
          UNREADABLE,
          '2026-02-06 14:30:00 IST',
          '2026-02-06 14:61:00',
          '2026-02-30 10:00:00',
          '14:30',
          '2026-02-06 13:00 PM',
          '2026-02-06T09:00:00+99:00',
        ),
      ],
      { timeZone: 'Asia/Kolkata' },
    ));

  test('summer time is followed', () =>
    check(
      'instant',
      [
        ['2026-01-15 12:00:00', '2026-01-15T17:00:00.000Z'],
        ['2026-07-15 12:00:00', '2026-07-15T16:00:00.000Z'],
      ],
      { timeZone: 'America/New_York' },
    ));
});

describe.each(Object.entries(ROUTES))('conventions, read %s', (_route, sizes) => {
  const filler = (row: string) => `${row}\n`.repeat(9);
  const first = async (csv: string, columns: string, settings = {}) =>
    Object.values((await (await read(csv, { sizes, settings })).typed(columns))[0]);

  test('a late date in any column settles the order, ahead of the setting', async () => {
    const csv = (last: string) =>
      `parcel_id,sent_on,cost,scanned_at\n${filler('A,01/02/2026,1,')}B,01/02/2026,1,${last}`;
    expect(await first(csv('13/02/2026 10:00'), 'sent_on', { dateOrder: 'MDY' })).toEqual(['2026-02-01']);
    expect(await first(csv('02/13/2026 10:00'), 'sent_on')).toEqual(['2026-01-02']);
    expect(await first(csv(''), 'sent_on', { dateOrder: 'MDY' })).toEqual(['2026-01-02']);
  });

  test('dates that nothing settles are refused, whatever an unknown column shows, and leave no file behind', async () => {
    const result = await read(`parcel_id,sent_on,cost,note\n${filler('A,2026-01-02,1,')}B,01/02/03,1,25/12/2026`, {
      sizes,
    });
    expect(result.outcome).toEqual({
      status: 'refused',
      reason: expect.stringMatching(/"01\/02\/03" \(sent_on, row 10\).*dateOrder/),
    });
    expect([result.files, await result.storedFiles()]).toEqual([[], []]);
  });

  test('a file with both orders needs the setting, and then loses the contrary dates', async () => {
    const csv = 'parcel_id,sent_on,cost,scanned_at\nA,13/01/2026,1,01/14/2026';
    expect(await refusalOf(csv, { sizes })).toMatch(/day-first.*"13\/01\/2026".*month-first.*"01\/14\/2026"/);
    const { outcome } = await read(csv, { sizes, settings: { dateOrder: 'DMY' } });
    expect(outcome).toHaveProperty('unreadable', { scanned_at: 1 });
  });

  test("the decimal mark comes from the column, then the file's other numbers, then the setting", async () => {
    const csv = (cost: string, weight: string) =>
      `parcel_id|sent_on|cost|weight_kg\n${filler('A|2026-01-02|1.234|')}B|2026-01-02|${cost}|${weight}`;
    expect(await first(csv('2,5', '2.5'), 'cost', { decimalMark: '.' })).toEqual([1234]);
    expect(await first(csv('2', '2,5'), 'cost', { decimalMark: '.' })).toEqual([1234]);
    expect(await first(csv('2', '2.5'), 'cost', { decimalMark: ',' })).toEqual([1.23]);
    expect(await first(csv('2', '2'), 'cost', { decimalMark: ',' })).toEqual([1234]);
    expect(await first(csv('2', '2'), 'cost')).toEqual([1.23]);
  });

  test('a semicolon file is refused only for a number that is in doubt', async () => {
    const csv = (cost: string) => `parcel_id;sent_on;cost\nA;01/01/2026;${cost}`;
    expect(await refusalOf(csv('1,234'), { sizes })).toMatch(/"1,234" \(cost, row 1\).*decimalMark/);
    expect(await first(csv('1234'), 'sent_on, cost')).toEqual(['2026-01-01', 1234]);
  });

  test("JSON's own numbers keep their point, and its strings follow the file", async () => {
    const json = '{"parcel_id": "A", "sent_on": "2026-01-02", "cost": "1.234", "weight_kg": 1.234, "pieces": "2,0"}';
    expect(await first(json, 'cost, weight_kg', { decimalMark: ',' })).toEqual([1234, 1.234]);
  });
});
