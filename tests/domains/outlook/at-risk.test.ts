import { expect, test } from 'vitest';
import { domains } from '../../../domains/index.js';
import { Dashboard } from '../../../shared/serve/dashboard/dashboard.js';
import { powerBiFiles } from '../../../shared/serve/exports.js';
import { pagesOf } from '../../../shared/serve/served-domain.js';
import { testLake } from '../../support/lake.js';
import { olistFiles } from '../marketplace/support.js';

const day = (n: number) => new Date(Date.UTC(2025, 2, 1 + n)).toISOString().slice(0, 10);
const times = <T>(count: number, make: (n: number) => T) => Array.from({ length: count }, (_, n) => make(n));

/** Two orders a day that take three days. One of the first and one of the last are still on their way. */
const ORDERS = olistFiles({
  orders: [
    ...times(100, (n) => `o${n},c,delivered,${day(n >> 1)},${day((n >> 1) + 3)},${day((n >> 1) + 5)}`),
    `early,c,shipped,${day(4)},,${day(90)}`,
    `tight,c,shipped,${day(49)},,${day(50)}`,
  ],
});

const HEADER = 'shipment_id,shipment_date,carrier_id,delivery_status,promised_date,delivery_date,shipment_cost';
const OPEN = `${HEADER}\nopen,${day(64)},K,In Transit,${day(67)},,9`;

/** Forty a day that take five days against a promise of three, but for one day on which most are missing. */
const SHIPMENTS = [
  HEADER,
  ...times(60, (d) =>
    times(d === 50 ? 2 : 40, (n) => `S${d}-${n},${day(d)},K,Delivered,${day(d + 3)},${day(d + 5)},9`),
  ).flat(),
].join('\n');

test('the accuracy table, the page and the report follow the domains that have data and are in use', async () => {
  const lake = await testLake();
  const dashboard = new Dashboard(lake.engine, await pagesOf(domains));
  const open = () => dashboard.page('at-risk', new URLSearchParams());
  const panels = async () =>
    Object.fromEntries((await open()).panels.map(({ id, rows, error }) => [id, error ?? rows]));
  const forecasts = async () =>
    (await lake.values('select distinct forecast from gold.forecast_accuracy order by 1')).flat();
  expect((await open()).missingSources.map(({ name }) => name)).toEqual(
    expect.arrayContaining(['shipments', 'olist_orders']),
  );

  await lake.run(ORDERS);
  expect(await forecasts()).toEqual(['marketplace_delivery']);
  expect((await open()).missingSources).toEqual([]);
  expect(await panels()).toMatchObject({
    orders: [
      { order_id: 'tight', predicted_days: 3, late_risk: 1, why: null },
      {
        order_id: 'early',
        predicted_days: null,
        why: 'No forecast: 2 orders had been delivered by its purchase day, and it takes 30.',
      },
    ],
    'marketplace-accuracy': [{ baseline_mae_days: 2, late_pct: 0 }, {}],
  });

  await lake.run({ 'open.csv': OPEN });
  expect((await panels()).totals).toMatchObject([
    { unforecast_count: 1, why: expect.stringMatching(/^Too little history/) },
  ]);
  await lake.run({ 'shipments.csv': SHIPMENTS });
  expect(await forecasts()).toEqual(['marketplace_delivery', 'shipment_delivery']);
  expect(await panels()).toMatchObject({
    totals: [{ open_count: 1, at_risk_count: 1, unforecast_count: 0, why: null }],
    shipments: [{ shipment_id: 'open', risk_pct: 100, expected_date: day(69) }],
    feed: expect.arrayContaining([expect.objectContaining({ shipment_date: day(50), actual: 2, expected: 40 })]),
  });

  const why = await dashboard.detail('at-risk', 'shipments', new URLSearchParams({ 'at.shipment': 'open' }));
  expect(why.panels[0].rows).toMatchObject([{ basis: expect.stringContaining('due by day 3') }]);

  await lake.configure({ domains: ['shipments'] });
  await lake.run();
  expect(await forecasts()).toEqual(['shipment_delivery']);
  expect(Object.keys(await panels())).toEqual(['totals', 'shipments', 'shipments-accuracy', 'overdue', 'feed']);

  await lake.configure({ domains: ['fleet'] });
  const report = Object.values(await powerBiFiles(lake.engine, domains)).join();
  expect(report).toContain('Trucks drifting');
  expect(report).not.toMatch(/forecast_accuracy|shipments_at_risk/);
});
