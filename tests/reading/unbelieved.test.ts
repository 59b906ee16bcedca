import { describe, expect, test } from 'vitest';
import { parseSource } from '../../shared/catalog/sources/source-files.js';
import { ROUTES, read } from './support.js';

// Every file here arrives at 2026-03-04 05:06:07 UTC.
const legs = parseSource(
  'legs',
  `
description: A key of three parts, and an id that refers to another source.
key: [leg_id, stop, probe]
columns:
  leg_id: { type: text, required: value }
  stop: { type: integer, required: value }
  probe: text
  sent_on: { type: date, required: value }
  due_at: instant
  carrier_id: text
  leg_status: text
  note: text
`,
);

const GOOD = { leg_id: 'L1', stop: '1', probe: '', sent_on: '2026-01-05' };

/** Each text in one column of an otherwise good row: what it reads as, or why its row is rejected. */
async function judged(column: string, texts: string[], options = {}) {
  const rows = texts.map((text) => ({ ...GOOD, [column]: text }));
  const csv = [Object.keys(rows[0]), ...rows.map((row) => Object.values(row).map((text) => `"${text}"`))].join('\n');
  const { typed, outcome } = await read(csv, { sources: [legs], ...options });
  const found = await typed(`${column}, _reject_reason, _reject_detail`);
  return {
    results: found.map((row) => row._reject_reason ?? row[column]),
    details: found.map((row) => row._reject_detail),
    unreadable: outcome.status === 'loaded' && outcome.unreadable,
  };
}

const [UNFIT, ABSENT] = ['SCHEMA_VALIDATION_FAILED', 'NULL_CRITICAL_FIELD'];

describe.each(Object.entries(ROUTES).slice(0, 2))('read %s', (_route, sizes) => {
  test('a required date is believed from 1971 until five years after its file came', async () => {
    const days = ['1970-12-31', '1971-01-01', '2031-03-04', '5 March 2031', '01/02/1900', '9999-12-31'];
    const { results, details } = await judged('sent_on', days, { sizes });
    expect(results).toEqual([UNFIT, '1971-01-01', '2031-03-04', UNFIT, UNFIT, UNFIT]);
    expect(details[0]).toBe('sent_on lies outside limits.earliestDate and limits.yearsAhead: 1970-12-31');
  });

  test('an optional one is counted as unreadable, unless year 9999 leaves it open', async () => {
    const times = ['2206-01-05 08:00:00', '1970-01-01T00:00:00Z', '9999-12-31 23:59:59', '31.12.9999', '9999-01-01'];
    for (const timeZone of ['America/Chicago', 'Asia/Tokyo']) {
      const { results, unreadable } = await judged('due_at', times, { sizes, settings: { timeZone } });
      expect([results, unreadable]).toEqual([times.map(() => null), { due_at: 2 }]);
    }
  });

  test('an id that refers to another row is null where it is lost, and counted if it was damaged', async () => {
    const ids = ['#REF!', '4.2E+12', 'NULL', 'N/A', 'NA', 'A.P. Møller + Co'];
    const { results, unreadable } = await judged('carrier_id', ids, { sizes });
    expect([results, unreadable]).toEqual([[null, null, null, null, 'NA', 'A.P. Møller + Co'], { carrier_id: 2 }]);
  });
});

test('the limits are settings', async () => {
  const settings = { limits: { earliestDate: '1950-06-01', yearsAhead: 0 } };
  const { results } = await judged('sent_on', ['1950-05-31', '1950-06-01', '2026-03-04', '2026-03-05'], { settings });
  expect(results).toEqual([UNFIT, '1950-06-01', '2026-03-04', UNFIT]);
});

test('an update may be stamped up to a day after its file came', async () => {
  const { results } = await judged('updated_at', ['2026-03-05 05:06:07', '2026-03-05 05:06:08', '2206-03-01', '']);
  expect(results).toEqual(['2026-03-05T05:06:07.000Z', 'BUSINESS_RULE_VIOLATION', 'BUSINESS_RULE_VIOLATION', null]);
});

test('a key that a spreadsheet damaged rejects its row, and codes that look alike stay', async () => {
  const absent = ['#N/A', ' #REF! ', '#DIV/0!', '#NAME?', '#WERT!', '#¡VALOR!', '#####', 'NULL', 'n/a', 'NaN'];
  const shortened = ['7.71235E+11', '7,71235E+11', '1e+15', '4.5E12'];
  const codes = ['NA', 'NAN', '12E3', '#1001', '#A1', 'N123', '15081.289', 'NULLARBOR', 'A+1'];
  const { results, details } = await judged('leg_id', [...absent, ...shortened, ...codes]);
  expect(results).toEqual([...absent.map(() => ABSENT), ...shortened.map(() => UNFIT), ...codes]);
  expect(details[absent.length]).toMatch(/^leg_id was shortened by a spreadsheet: 7.71235E\+11/);
  expect((await judged('stop', ['7.71235E+11', '#REF!', '12E3'])).results).toEqual([UNFIT, ABSENT, 12_000]);
  expect((await judged('probe', ['7.71235E+11', '#REF!', 'NULL', ''])).results).toEqual([UNFIT, ABSENT, null, null]);
});

test('a status is read in its plain form, and other text as written', async () => {
  const texts = ['ＩＮ　ＴＲＡＮＳＩＴ', 'Delivered. ', 'P.O.D. sent', '#N/A'];
  expect((await judged('leg_status', texts)).results).toEqual(['IN TRANSIT', 'Delivered', 'P.O.D. sent', '#N/A']);
  expect((await judged('note', texts)).results).toEqual(texts.map((text) => text.trim()));
});

test.each([
  ['legs_2026-03-05.csv', '2026-03-05'],
  ['legs_2026-03-06.csv', null],
])('the date of %s is %s', async (name, date) => {
  const { bronze } = await read('leg_id,stop,sent_on\nL1,1,2026-01-05', { name, sources: [legs] });
  expect(await bronze('_file_date')).toEqual([{ _file_date: date }]);
});
