import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, it, onTestFinished, vi } from 'vitest';
import { AWKWARD_FILES, IMG, csvRows } from '../../serve/dashboard/support.js';
import { startAzurite } from '../../support/azurite.js';
import { scratchFolder } from '../../support/lake.js';
import { cli, launch, openTab, startServer } from './support.js';

const lake = mkdtempSync(join(tmpdir(), 'freightlake-browser-'));
const query = async (sql: string) => JSON.parse(await cli(lake, 'query', sql, '--format', 'json'));
const SHIPMENTS = 'gold.fact_shipments join gold.dim_carrier using (carrier_sk)';
let browser;
let server;

beforeAll(async () => {
  [browser] = await Promise.all([launch(), cli(lake, 'demo')]);
  server = await startServer(lake);
});

afterAll(async () => {
  await Promise.all([browser?.close(), server?.stop()]);
  rmSync(lake, { recursive: true, force: true });
});

async function download(page, link) {
  const [file] = await Promise.all([page.waitForEvent('download'), link.click()]);
  return csvRows(readFileSync(await file.path(), 'utf8'));
}

it.each([
  ['a light desktop', { colorScheme: 'light' }],
  ['a dark phone', { colorScheme: 'dark', viewport: { width: 375, height: 800 } }],
])('draws every page on %s', async (_name, options) => {
  const { page, visit, settled } = await openTab(browser, server.url, options);
  await visit('/');
  expect(await page.locator('html').getAttribute('data-theme')).toBe(options.colorScheme);
  const links = await page.locator('nav a').all();
  expect(links).toHaveLength(13);
  for (const link of links) {
    const title = await link.textContent();
    await link.click();
    await settled();
    expect(await page.locator('h1').textContent()).toBe(title);
    expect(await page.locator('[role=alert]').allTextContents(), title).toEqual([]);
    expect(await page.locator('[data-panel]').count(), title).toBeGreaterThan(3);
    const { blankCharts, overflow } = await page.evaluate(() => ({
      blankCharts: [...document.querySelectorAll('.chart')].filter((chart) => {
        const canvas = chart.querySelector('canvas');
        return !canvas?.getContext('2d').getImageData(0, 0, canvas.width, canvas.height).data.some(Boolean);
      }).length,
      overflow: document.documentElement.scrollWidth - innerWidth,
    }));
    expect({ title, blankCharts, overflow }).toEqual({ title, blankCharts: 0, overflow: 0 });
  }
});

it('shows the figures that query gives', async () => {
  const figures = {
    'cost total_cost': 'round(sum(shipment_cost), 2) from gold.fact_shipments',
    'delivery on_time_pct': 'round(100 * avg(is_on_time::int), 1) from gold.fact_shipments',
    'fleet total_distance_km': 'round(sum(trip_distance_km)) from gold.enriched_delivery_performance',
    'coldchain fail_count': `count(*) from gold.temperature_verdicts where verdict = 'FAIL'`,
    'coldchain alert_count': 'count(*) from gold.shipment_analytics where temperature_alert',
    'marketplace revenue': 'sum(price) from gold.products_orders_cleaned',
    'orders late_count': 'count(*) from gold.staging_logistics_fact where is_late_delivery',
    'quality received': `sum(record_count) from ops.processed_files_log where status = 'LOADED'`,
    'pipeline files': `count(*) from ops.processed_files_log where status = 'LOADED'`,
  };
  const [expected] = await query(
    `select ${Object.entries(figures).map(([name, sql]) => `(select ${sql}) as "${name}"`)}`,
  );
  const { visit, figure } = await openTab(browser, server.url);
  const shown = {};
  for (const name of Object.keys(figures)) {
    const [page, key] = name.split(' ');
    await visit(`/${page}`);
    shown[name] = await figure(key);
  }
  expect(shown).toEqual(expected);
});

it('keeps filters in the URL, drills from a chart to its rows, and downloads them', async () => {
  const { page, visit, settled, panel, figure } = await openTab(browser, server.url);
  await visit('/cost');
  const total = await figure('total_cost');
  await page.locator('#filter-carrier').selectOption('C02');
  await settled();
  await page.locator('#filter-from').fill('2025-12-20');
  await settled();
  expect(page.url()).toBe(`${server.url}/cost?carrier=C02&from=2025-12-20`);
  const chosen = await query(
    `from ${SHIPMENTS} where carrier_id = 'C02' and shipment_date >= '2025-12-20' order by shipment_cost desc, shipment_id`,
  );
  expect(await figure('shipment_count')).toBe(chosen.length);
  expect(await page.getByText('Not filtered by').count()).toBe(0);

  await panel('trend').locator('canvas').first().click();
  await page.locator('dialog[open] table').waitFor();
  const day = new URL(page.url()).searchParams.get('at.day');
  const ids = chosen.filter((row) => row.shipment_date === day).map((row) => row.shipment_id);
  expect(ids.length).toBeGreaterThan(0);
  await page.reload();
  await settled();
  expect(await page.locator('dialog td[data-key=shipment_id]').allTextContents()).toEqual(ids);
  expect((await download(page, page.locator('dialog a[download]'))).map((row) => row.shipment_id)).toEqual(ids);

  await page.keyboard.press('Escape');
  await page.waitForURL('/cost?carrier=C02&from=2025-12-20');
  await page.getByRole('button', { name: 'Clear filters' }).click();
  await settled();
  expect(await figure('total_cost')).toBe(total);
  await page.goBack();
  await expect.poll(() => figure('shipment_count'), { timeout: 60_000 }).toBe(chosen.length);
});

it('combines three filters into the figures of the equivalent SQL, and finds a shipment', async () => {
  const { page, visit, settled, panel, figure } = await openTab(browser, server.url);
  const [chosen] = await query(
    `select carrier_id as carrier, region_id as region, customer_id as customer from gold.shipment_ledger
     where region_id is not null and customer_id is not null group by all order by count(*) desc, carrier, region, customer limit 1`,
  );
  await visit('/service');
  for (const [key, value] of Object.entries(chosen)) {
    await page.locator(`#filter-${key}`).selectOption({ value });
    await settled();
  }
  expect(Object.fromEntries(new URL(page.url()).searchParams)).toEqual(chosen);
  const rows = `from gold.shipment_ledger
    where carrier_id = '${chosen.carrier}' and region_id = '${chosen.region}' and customer_id = '${chosen.customer}'`;
  const [{ id, ...expected }] = await query(
    `select min(shipment_id) as id, count(*) as shipment_count, sum(spend) as spend, round(100 * count(*) filter (outcome = 'ON_TIME')
       / count(*) filter (outcome in ('ON_TIME', 'LATE', 'OVERDUE', 'FAILED')), 1) as service_level_pct ${rows}`,
  );
  expect(expected.shipment_count).toBeGreaterThan(1);
  for (const [key, value] of Object.entries(expected)) expect(await figure(key), key).toBe(value);
  const lanes = await download(page, panel('lanes').locator('a[download]'));
  expect(lanes.reduce((total, lane) => total + Number(lane.shipment_count), 0)).toBe(expected.shipment_count);

  await page.getByLabel('Find a shipment').fill(id.toLowerCase());
  await page.keyboard.press('Enter');
  await page.locator('dialog[open] [data-panel=files] table').waitFor();
  expect(await page.locator('dialog h2').textContent()).toBe(`Shipment: ${id}`);
  expect(await page.locator('dialog td[data-key=_source_file]').last().textContent()).toMatch(/^shipment_daily_/);
});

it("opens a shipment's curve, route and history by keyboard", async () => {
  const { page, visit, settled, panel } = await openTab(browser, server.url);
  await visit('/coldchain');
  const opener = panel('shipments').locator('tbody button').first();
  const id = await opener.textContent();
  await opener.focus();
  await page.keyboard.press('Enter');
  await page.locator('dialog[open]').waitFor();
  await settled();
  expect(await page.locator('dialog h2').textContent()).toBe(`Shipment: ${id}`);
  expect(await page.locator('dialog .chart:has(canvas)').count()).toBe(2);
  const history = await query(
    `select history.status, reading_count from silver.coldchain_shipments as history join gold.temperature_verdicts on subject_id = shipment_id
     where shipment_id = '${id}' order by version`,
  );
  expect(await page.locator('dialog td[data-key=status]').allTextContents()).toEqual(history.map((row) => row.status));
  await page.locator('dialog [data-panel=curve]').getByRole('button', { name: 'Table' }).press('Enter');
  expect(await page.locator('dialog [data-panel=curve] tbody tr').count()).toBe(history[0].reading_count);
  await page.keyboard.press('Escape');
  await page.waitForURL('/coldchain');
  expect(await opener.evaluate((button) => button === document.activeElement)).toBe(true);
});

it('follows an Azurite lake from empty to loaded, keeps harmful names as text, and stops on Ctrl-C', async () => {
  const azurite = await startAzurite();
  onTestFinished(azurite.stop);
  vi.stubEnv('DASHBOARD_TEST_LAKE', azurite.connectionString);
  const ownLake = 'env:DASHBOARD_TEST_LAKE';
  const own = await startServer(ownLake);
  onTestFinished(own.stop);
  const { page, visit, panel } = await openTab(browser, own.url);
  await visit('/carriers');
  expect(await page.locator('main').textContent()).toContain('shipment_daily_2025-12-01.csv');

  await cli(ownLake, 'run', scratchFolder(AWKWARD_FILES));
  // The open page follows the run by itself.
  await panel('scorecard').waitFor();
  expect(await page.locator('nav a').allTextContents()).not.toContain('Fleet');
  expect(await panel('scorecard').locator('td[data-key=carrier_name]').allTextContents()).toEqual([IMG, '=1+1']);
  expect(await page.locator('#filter-carrier option').allTextContents()).toEqual(expect.arrayContaining([IMG, '=1+1']));
  const names = (await download(page, panel('scorecard').locator('a[download]'))).map((row) => row.carrier_name);
  expect(names).toEqual([IMG, "'=1+1"]);

  const bar = panel('risk').locator('canvas').first();
  await bar.hover({ position: { x: 300, y: 14 } });
  expect(await page.locator('.tooltip strong').textContent()).toBe(IMG);
  await bar.click({ position: { x: 300, y: 14 } });
  expect(await page.locator('dialog[open] h2').textContent()).toBe(`Late shipments: ${IMG}`);
  expect(await page.locator('main img, dialog img').count()).toBe(0);

  expect(await (await fetch(`${own.url}/api/site`)).text()).not.toContain('AccountKey');
  await page.goto('about:blank');
  expect(await own.stop()).toBe(0);
});
