import { expect, it } from 'vitest';
import { matchesGlob } from '../../../shared/catalog/settings/reading.js';
import { patternFor } from '../../../shared/reading/inspect/place.js';

it.each([
  ['TMS_2026-01-02.csv', 'TMS_2026-01-03.csv', 'WMS_2026-01-03.csv'],
  ['Loads 31st March 2026.xlsx', 'Loads 1 Apr 2026.xlsx', 'Rates 1 Apr 2026.xlsx'],
  ['pod_monday.csv', 'pod_tuesday.csv', 'monday.csv'],
  ['report (2).csv', 'report.csv', 'other (2).csv'],
  ['market 5.csv', 'market 6.csv', 'basket 6.csv'],
  ['20260102.csv', '20260103.csv', 'carriers.csv'],
  ['March 2026.csv', 'March 2027.csv', 'carriers.csv'],
])('the pattern for %s takes %s, and not %s', (name, next, other) => {
  expect([name, next, other].map((each) => matchesGlob(patternFor(name), each))).toEqual([true, true, false]);
});
