import { expect, test } from 'vitest';
import { alertSettings } from '../../../shared/catalog/settings/alerts.js';
import { findIncidents } from '../../../shared/run/notify/conditions.js';
import { at, balanceOf, runOf, START } from './support.js';

function titles({ run = {}, ...seen }, thresholds = {}) {
  const quiet = { recentRuns: [], watermarks: [], dailySources: ['shipments'], waiting: [], incidents: [] };
  const limits = alertSettings.parse({ thresholds }).thresholds;
  return findIncidents({ ...quiet, ...seen, run: runOf(run) }, limits, new Date(START)).map(({ title }) => title);
}

const counts = (change) => ({ run: { balances: [balanceOf('shipments', change)] } });
const feed = (entity, minutes, missing_days = []) => ({
  watermarks: [{ entity, last_update_ts: at(-minutes), last_successful_date: '2026-03-01', missing_days }],
});
const waited = (minutes) => ({ waiting: [{ name: 'a.csv', since: at(-minutes) }] });
const took = (minutes) => ({ run: { startedAt: at(-minutes) } });
const history = (bad, total = 20) => ({
  recentRuns: Array.from({ length: total }, (_, i) => runOf(i > 0 && i <= bad ? { status: 'abandoned' } : {}, -i)),
});

test.each([
  ['rejectedPct', counts({ rejected: 10 }), counts({ rejected: 11 }), '11% of new shipments rows are rejected'],
  [
    'duplicatePct',
    counts({ duplicate: 1 }),
    counts({ duplicate: 2 }),
    '2% of new shipments rows are repeated or superseded',
  ],
  ['outlierPct', counts({ outliers: 2 }), counts({ outliers: 3 }), '3% of new shipments rows are outliers'],
  ['waitingHours', waited(120), waited(121), 'File is waiting: a.csv'],
  ['staleHours', feed('shipments', 26 * 60), feed('shipments', 26 * 60 + 1), 'Feed is stale: shipments'],
  ['runMinutes', took(45), took(46), 'A run took 46 minutes'],
  ['runSuccessPct', history(1), history(2), 'Only 90% of recent runs succeeded'],
])('%s is quiet at its limit, alerts past it, and can be turned off', (setting, atLimit, past, title) => {
  expect(titles(atLimit)).toEqual([]);
  expect(titles(past)).toEqual([title]);
  expect(titles(past, { [setting]: null })).toEqual([]);
});

test('a changed threshold is used', () => {
  expect(titles(counts({ rejected: 6 }), { rejectedPct: 5 })).toHaveLength(1);
  expect(titles(counts({ rejected: 50 }), { minRows: 101 })).toEqual([]);
});

test('only a daily source can be stale or miss a day', () => {
  expect(titles(feed('carriers', 10_000, ['2026-02-27']))).toEqual([]);
  expect(titles(feed('shipments', 0, ['2026-02-27']))).toEqual(['Daily file missing: shipments, 2026-02-27']);
});

test('no rows and few runs give no rate', () => {
  expect(titles(counts({ received: 0, rejected: 1 }))).toEqual([]);
  expect(titles(history(2, 9))).toEqual([]);
});

test.each([{ mailTo: ['nobody'] }, { thresholds: { rejectedPct: 101 } }, { smtp: 'smtp://user:password@host' }])(
  'the settings refuse %j',
  (settings) => expect(alertSettings.safeParse(settings).success).toBe(false),
);
