import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { workbook } from '../../reading/workbook.js';
import { IMG } from '../../serve/dashboard/support.js';
import { cli, launch, openTab, startServer } from './support.js';

const folder = mkdtempSync(join(tmpdir(), 'freightlake-test-'));
const [lake, config] = [join(folder, 'lake'), join(folder, 'freightlake.json')];
const HEADER = [
  'Consignment No',
  'Pickup Date',
  'Haulier',
  'Freight Charge',
  'Gross',
  'Status',
  'POD Date',
  'ETA',
  'Acct',
];
let browser, server;

beforeAll(async () => {
  writeFileSync(config, '{ "currency": "EUR", "domains": ["shipments", "coldchain"] }');
  [browser, server] = await Promise.all([launch(), startServer(lake, '--edit', '--config', config)]);
});

afterAll(async () => {
  await browser?.close();
  expect(await server?.stop()).toBe(0);
  rmSync(folder, { recursive: true, force: true });
});

/** No date in it shows whether the day or the month comes first. */
function loads(first: number) {
  const rows = Array.from({ length: 12 }, (_, i) => [
    `CN-${first + i}`,
    i === 7 ? '' : `0${1 + (i % 6)}/03/2026`,
    ['Nordfrakt', 'Vela Cargo', 'Brisk Haul'][i % 3],
    100 + 10 * i,
    22 * (i + 1),
    ['Signed for', 'Delivered', 'Code 40', 'Delivered'][i % 4],
    i % 4 === 2 ? '' : `0${3 + (i % 7)}/03/2026`.replace(/^0[3-5]/, '08'),
    '08/03/2026',
    ['K-17', 'K-22'][i % 2],
  ]);
  return workbook([
    {
      name: 'Depots',
      rows: [
        ['Depot', 'Manager'],
        ['North', 'Desk 4'],
      ],
    },
    { name: 'Loads', rows: [['Weekly loads'], HEADER, ...rows, ['Total', '', '', 1860]] },
  ]);
}

async function open(path = 'import', options = {}) {
  const tab = await openTab(browser, server.url, options);
  await tab.visit(server.editUrl.replace('/import', `/${path}`));
  const { page, settled } = tab;
  return {
    ...tab,
    counts: async () => (await page.locator('.results .figure').allTextContents()).map(Number),
    async pick(label: string, option: string) {
      await page.getByLabel(label, { exact: true }).selectOption({ label: option });
      await settled();
    },
    async press(name: string | RegExp) {
      await page.getByRole('button', { name }).first().click();
    },
    outcome: () => page.locator('.outcome').innerText(),
    /** With SCREENSHOTS set to a folder, keeps a wide and a narrow picture. */
    async checkWidths(name: string) {
      for (const width of [390, 1400]) {
        await page.setViewportSize({ width, height: 1140 });
        expect(await page.evaluate(() => document.documentElement.scrollWidth), name).toBeLessThanOrEqual(width);
        const path = process.env.SCREENSHOTS && join(process.env.SCREENSHOTS, `${name}-${width}.png`);
        if (path) await page.locator('#lake').evaluate((node) => node.replaceChildren('Lake: lake'));
        if (path) await page.screenshot({ path, caret: 'initial' });
      }
    },
  };
}

const rowsOf = async (sql: string) => JSON.parse(await cli(lake, 'query', sql, '--format', 'json'));

it('takes a foreign workbook from a drop to the scorecard, with pickers alone', async () => {
  const { page, settled, counts, pick, press, outcome, checkWidths, figure } = await open();
  expect(page.url()).toBe(`${server.url}/import`);
  await checkWidths('start');
  const dataTransfer = await page.evaluateHandle(
    (bytes) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([new Uint8Array(bytes)], 'Loads 2026-03-09.xlsx'));
      return transfer;
    },
    [...loads(7001)],
  );
  await page.dispatchEvent('.drop', 'drop', { dataTransfer });
  await page.locator('.review').waitFor();
  await checkWidths('drafted');
  expect(await page.getByLabel('Source', { exact: true }).inputValue()).toBe('shipments');
  expect(await page.locator('.doubt').allInnerTexts()).toContainEqual(expect.stringContaining('"Code 40"'));

  await pick('Sheet or list', 'Depots');
  expect(await page.getByRole('button', { name: /load$/ }).getAttribute('aria-disabled')).toBe('true');
  await pick('Sheet or list', 'Loads');
  await pick('Date order', 'Day first: 31/12');
  expect(await page.getByLabel('Columns').innerText()).toContain('Not used: Gross, Acct');
  // The draft lets the row without a date borrow another.
  expect(await counts()).toEqual([12, 1, 0]);
  await pick('shipment_date required', 'Pickup Date');
  await page.locator('#other-columns').click();
  await pick('package_weight_kg', 'Gross');
  await pick('Unit of package_weight_kg', 'lb');
  await pick('customer_id', 'Acct');
  await pick('Code 40', 'FAILED');
  await pick('Signed for', 'DELIVERED');
  expect(await counts()).toEqual([11, 1, 1]);
  expect(await page.locator('.doubt').count()).toBe(0);
  expect(await page.locator('.results').innerText()).toMatch(/Data row 8: .*shipment_date/);
  await page.locator('#other-columns').click();
  await page.evaluate(() => scrollTo(0, 0));
  await checkWidths('import');

  await press('Save the mapping and load 11 rows');
  await page.getByRole('progressbar').waitFor();
  expect(await outcome()).toContain('Read 13 rows from Loads 2026-03-09.xlsx');
  await checkWidths('loaded');
  await page.getByRole('link', { name: 'See the scorecard' }).click();
  await page.getByRole('heading', { name: 'Service', level: 1 }).waitFor();
  await settled();
  expect(await figure('spend')).toBe(1860 - 170);
  expect(await page.locator('main').innerText()).toContain('VELA CARGO');
  expect(
    await rowsOf(`select shipment_date, round(package_weight_kg, 2) as kg, delivery_status, customer_id
      from silver.shipments where shipment_id = 'CN-7003'`),
  ).toEqual([{ shipment_date: '2026-03-03', kg: 29.94, delivery_status: 'FAILED', customer_id: 'K-17' }]);
  expect(JSON.parse(readFileSync(config, 'utf8')).mappings).toMatchObject([{ files: 'Loads *.xlsx', sheet: 'Loads' }]);
});

it("imports by keyboard, and needs no step for tomorrow's file", async () => {
  const { page, settled, outcome } = await open();
  const tabTo = async (selector: string, key = 'Tab') => {
    const isThere = () => page.evaluate((wanted) => document.activeElement.matches(wanted), selector);
    for (let presses = 0; presses < 80 && !(await isThere()); presses++) await page.keyboard.press(key);
    expect(await isThere(), selector).toBe(true);
  };
  const choose = async (name: string, content: Uint8Array | string) => {
    await tabTo('#file');
    const [chooser] = await Promise.all([page.waitForEvent('filechooser'), page.keyboard.press('Space')]);
    await chooser.setFiles({ name, mimeType: 'application/octet-stream', buffer: Buffer.from(content) });
    await page.getByRole('heading', { name, exact: true }).waitFor();
  };
  page.on('filechooser', () => {});
  await choose('Loads 2026-03-10.xlsx', loads(8001));
  expect(await page.locator('.results').innerText()).toContain('The settings read this file already');
  await tabTo('.primary');
  await page.keyboard.press('Enter');
  expect(await outcome()).toContain('Read 13 rows');

  await tabTo('#file', 'Shift+Tab');
  await choose('parcels.csv', `AWB,Ship Date,Freight,Carrier\nP1,03/04/2026,5,${IMG}\nP2,03/05/2026,6,${IMG}\n`);
  expect(await page.getByRole('table', { name: 'As written' }).innerText()).toContain(IMG);
  await tabTo('#dateOrder');
  await page.keyboard.press('End');
  await settled();
  expect(await page.evaluate(() => document.activeElement.id)).toBe('dateOrder');
  await tabTo('.primary', 'Shift+Tab');
  await page.keyboard.press('Enter');
  expect(await outcome()).toContain('Read 2 rows');
  await tabTo('a.primary');
  await page.keyboard.press('Enter');
  await page.waitForURL('**/service');
  expect(await rowsOf(`select shipment_date from silver.shipments where shipment_id = 'P2'`)).toEqual([
    { shipment_date: '2026-03-05' },
  ]);
});

it('refuses a write without the token', async () => {
  const { page, visit, faults } = await openTab(browser, server.url);
  await visit('/import');
  expect(await page.getByRole('alert').innerText()).toContain('open the link');
  expect(await page.locator('#file').count()).toBe(0);
  const withdraw = () => fetch('/api/edit/withdraw', { method: 'POST', body: '{"id":1}' }).then(({ status }) => status);
  expect(await page.evaluate(withdraw)).toBe(403);
  expect(await cli(lake, 'files')).not.toContain('withdrawn');
  expect(faults.splice(0)).toEqual([expect.stringContaining('403'), expect.stringContaining('403')]);

  await page.goto(server.editUrl);
  await page.locator('#file').waitFor({ state: 'attached' });
});

it('withdraws a file and puts it back', async () => {
  const { page, press, outcome, checkWidths } = await open('files');
  await press('parcels.csv');
  await checkWidths('files');
  await press('Withdraw the file');
  expect(await outcome()).toContain('Withdrew parcels.csv, with 2 rows');
  expect(await rowsOf(`from silver.shipments where shipment_id like 'P%'`)).toEqual([]);
  await page.getByRole('cell', { name: 'withdrawn', exact: true }).click();
  await press('Put the file back');
  expect(await outcome()).toContain('Put back parcels.csv');
  expect(await rowsOf(`from silver.shipments where shipment_id like 'P%'`)).toHaveLength(2);
});

it('corrects and replays a reject, and keeps what was typed after a wrong try', async () => {
  const { page, press, outcome, checkWidths } = await open('rejects');
  await press('Loads 2026-03-09.xlsx, data row 8');
  expect(await page.getByLabel('package_weight_kg, written in lb').inputValue()).toBe('176');
  await page.getByLabel('shipment_date').fill('soon');
  await press('Replay the row');
  expect(await outcome()).toContain('It stays rejected');
  await checkWidths('rejects');
  expect(await page.getByLabel('shipment_date').inputValue()).toBe('soon');
  await page.getByLabel('shipment_date').fill('02/03/2026');
  await press('Replay the row');
  expect(await outcome()).toContain('The row is loaded');
  expect(
    await rowsOf(
      `select shipment_date, round(package_weight_kg) as kg from silver.shipments where shipment_id = 'CN-7008'`,
    ),
  ).toEqual([{ shipment_date: '2026-03-02', kg: 80 }]);
});

it('records a temperature decision', async () => {
  const readings = ['08:00,4', '08:10,14', '08:20,15', '08:30,5'].map((reading) => `TL-4,2026-03-02 ${reading}\n`);
  writeFileSync(join(folder, 'logger.csv'), `logger_id,timestamp,temperature\n${readings.join('')}`);
  await cli(lake, 'run', join(folder, 'logger.csv'));
  const { page, pick, press, outcome, checkWidths } = await open('decisions');
  await press('TL-4');
  await pick('Decision', 'REJECT');
  await page.getByLabel('Your name').fill('QA desk');
  await checkWidths('decisions');
  await press('Record the decision');
  expect(await outcome()).toContain('Recorded for TL-4');
  await page.getByRole('cell', { name: 'QA desk' }).waitFor();
  expect(await rowsOf('select decision, decided_by, is_decision_stale from gold.temperature_verdicts')).toEqual([
    { decision: 'REJECT', decided_by: 'QA desk', is_decision_stale: false },
  ]);
});
