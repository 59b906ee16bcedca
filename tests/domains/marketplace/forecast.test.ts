import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Forecaster } from '../../../domains/marketplace/forecast/forecaster.js';
import { deliveryForecast } from '../../../domains/marketplace/forecast/model.js';
import { TRAITS } from '../../../domains/marketplace/forecast/traits.js';
import { marketplace } from '../../../domains/marketplace/index.js';
import { mailServer } from '../../run/notify/support.js';
import { testLake } from '../../support/lake.js';
import { forecastAgainAt } from './cut-off.js';
import { sampleFiles } from './sample-files.js';
import { olistFiles } from './support.js';

/** Each day's orders, bought at noon. `daysOf` gives an order's days on the way, or null if it never comes. */
function replay(days: number, perDay: number, daysOf: (day: number, n: number) => number | null, promise = 6) {
  const forecaster = new Forecaster();
  return Array.from({ length: days }, (_, day) =>
    Array.from({ length: perDay }, (_, n) => {
      const [boughtAt, taken] = [day + 0.5, daysOf(day, n)];
      // Even and odd orders go to different places.
      const keys = TRAITS.map(({ sql }) => (sql.includes('customer') ? n % 2 : 0));
      const deliveredAt = taken === null ? null : boughtAt + taken;
      return forecaster.next({ boughtAt, deliveredAt, promisedDay: day + promise, region: n % 2, keys });
    }),
  );
}

test('there is no forecast before 30 deliveries, and then each place gets its own', () => {
  const days = replay(120, 10, (day, n) => (n % 2 ? 10 : 2) + ((day + n) % 3));
  // 28 have come by the end of day 8, and 33 a day later.
  expect(days.findIndex(([first]) => first)).toBe(9);
  const [near, far] = days.at(-1);
  expect([near.predictedDays, far.predictedDays].map(Math.round)).toEqual([3, 11]);
  expect(near.lateRisk).toBeLessThan(0.05);
  expect(far.lateRisk).toBeGreaterThan(0.95);
});

test('when more orders turn slow, they raise the risk before any of them has arrived', () => {
  const days = replay(90, 100, (day, n) => (n < (day < 80 ? 10 : 60) ? 15 + (n % 10) : 3 + (n % 3)));
  expect(days[79][0].lateRisk).toBeCloseTo(0.1, 1);
  expect(days[89][0].lateRisk).toBeGreaterThan(0.2);
});

test('orders that never come, or come before they were bought, do not spoil the forecast', () => {
  const [last] = replay(150, 40, (day, n) => (n === 0 ? null : n === 2 ? -30 : 3 + ((day + n) % 3))).at(-1);
  expect(Math.round(last.predictedDays)).toBe(4);
  expect(last.p90Days).toBeLessThan(6.5);
});

test('on the sample, forecasts beat the promise and no cut-off changes one; the mail names the top rules', async () => {
  const smtp = await mailServer();
  const lake = await testLake(
    { timeZone: 'America/Sao_Paulo', alerts: { mailTo: ['ops@example.com'], reportReady: true } },
    { domains: [marketplace], env: { FREIGHTLAKE_SMTP: smtp.url } },
  );
  await lake.run(await sampleFiles(lake, marketplace, { seed: 7, days: 120, rows: 1500 }));

  const cuts = fc.date({ min: new Date('2025-06-10'), max: new Date('2025-09-10'), noInvalidDate: true });
  await fc.assert(
    fc.asyncProperty(cuts, async (cut) => {
      const { forecasts, changed } = await forecastAgainAt(lake.engine, cut);
      expect(forecasts).toBeGreaterThan(50);
      expect(changed).toBe(0);
    }),
    { seed: 19, numRuns: 8, endOnFailure: true },
  );

  const [july] = await lake.rows(`from gold.marketplace_forecast_accuracy where month_start = '2025-07-01'`);
  const [worked] = await lake.rows(`
    select count(*) as scored_count, avg(abs(predicted_days - delivery_days)) as mae_days, avg(abs(delay_days)) as baseline_mae_days,
      100 * avg((delivery_days <= p90_days)::int) as p90_coverage_pct, 100 * avg(late_risk) as mean_risk_pct,
      100 - 100 * avg(is_on_time_by_day::int) as late_pct
    from gold.fact_orders join gold.marketplace_delivery_forecast using (order_id) where month = 7 and order_status = 'delivered'`);
  for (const [column, value] of Object.entries(worked)) expect(july[column], column).toBeCloseTo(value, 6);
  expect(july.mae_days).toBeLessThan(july.baseline_mae_days / 2);
  expect(Math.abs(july.p90_coverage_pct - 90)).toBeLessThan(5);

  const [[antecedents, consequents]] = await lake.values(
    'select antecedents, consequents from gold.market_basket_rules order by round(lift, 9) desc, confidence desc, 1',
  );
  const rules = smtp.mails[0].html.match(/Bought together[^(]*/g);
  expect(rules).toHaveLength(5);
  expect(rules[0]).toContain(`with ${antecedents} also hold ${consequents}`);
});

test('a forecast that fails holds back its own accuracy alone', async () => {
  const broken = { ...deliveryForecast, compute: async () => ({ sql: 'from nowhere' }) };
  const functions = marketplace.functions.map((each) => (each === deliveryForecast ? broken : each));
  const lake = await testLake({}, { domains: [{ ...marketplace, functions }] });
  const { steps } = await lake.attempt(olistFiles({ orders: ['o1,c1,shipped,2024-01-10,,2024-01-20'] }));
  expect(steps.filter(({ outcome }) => ['failed', 'blocked'].includes(outcome))).toMatchObject([
    { step: deliveryForecast.name, outcome: 'failed' },
    { step: 'gold.marketplace_forecast_accuracy', outcome: 'blocked' },
  ]);
});
