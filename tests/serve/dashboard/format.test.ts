import { expect, it } from 'vitest';
import { placeLabels } from '../../../shared/serve/dashboard/browser/charts/labels.js';
import { findCountry } from '../../../shared/serve/dashboard/browser/charts/world.js';
import { formatValue } from '../../../shared/serve/dashboard/browser/ui/format.js';
import {
  change,
  count,
  date,
  days,
  instant,
  money,
  month,
  percent,
  text,
} from '../../../shared/serve/dashboard/layout/fields.js';

it.each([
  [1234567.891, money, '1,234,567.89', '1.23M'],
  [12345.6, money, '12,345.60', '12,346'],
  [1234567, count, '1,234,567', '1,234,567'],
  [89.96, percent, '90.0%', '90.0%'],
  [0.042, percent, '0.042%', '0.042%'],
  [2.5, change, '+2.5%', '+2.5%'],
  [-0.01, days, '0.0 days', '0.0 days'],
  [null, days, '–', '–'],
  [false, text, 'No', 'No'],
  ['2026-01-01', date, '1 Jan 2026', '1 Jan 2026'],
  ['2025-12-01', month, 'Dec 2025', 'Dec 2025'],
  ['2026-02-06T23:30:00.000Z', instant, '6 Feb 2026, 23:30 UTC', '6 Feb 2026, 23:30 UTC'],
])('formats %s', (value, field, full, short) => {
  expect([false, true].map((isShort) => formatValue(value, field('key', 'Label'), isShort))).toEqual([full, short]);
});

it.each([
  ["Cote d'Ivoire", "Côte d'Ivoire", -5.6, 7.6],
  ['Estados Unidos', 'United States of America', -99.1, 39.5],
  ['Congo, DRC', 'Dem. Rep. Congo', 23.6, -2.9],
  ['sgp', 'Singapore', 103.8, 1.4],
  ['Fiji', 'Fiji', 178, -17.8],
])('finds %s on the map', (name, shape, longitude, latitude) => {
  expect(findCountry(name)).toEqual({ shape, centre: [expect.closeTo(longitude, 0), expect.closeTo(latitude, 0)] });
});

it('finds no country for other names', () => {
  expect(['UNKNOWN', '', '29', 'constructor'].map(findCountry)).toEqual([undefined, undefined, undefined, undefined]);
});

it('puts a name on the side of its circle that is free', () => {
  const spot = { y: 50, size: 10, text: 'Name', textWidth: 25 };
  const [first, second] = placeLabels(
    [
      { ...spot, x: 100 },
      { ...spot, x: 112 },
    ],
    400,
  );
  expect(first.position[0]).toBeLessThan(0);
  expect(second.position[0]).toBeGreaterThan(10);
});
