import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, it, onTestFinished } from 'vitest';
import { scratchFolder } from '../../support/lake.js';
import { cli, launch, openTab } from './support.js';

const LOT = '<img src=x onerror=alert(1)>';
const LOGGER = '</svg><script>alert(2)</script>';
const PERSON = '<b>QA</b> & co';
const NOTE = '</table><h1>Thawed</h1>';
const DOWNLOAD = '<i>download&amp;.csv';

/** Two days, a reading every ten minutes, with a thaw, a frost and a night of silence. */
const readings = Array.from({ length: 288 }, (_, step) => step)
  .filter((step) => step < 120 || step > 170)
  .map((step) => {
    const degrees = step >= 40 && step < 52 ? 12.5 : step === 230 ? -1.5 : 5 + Math.sin(step / 9);
    return `${LOGGER},${new Date(Date.UTC(2026, 4, 4, 0, 10 * step)).toISOString()},${degrees.toFixed(1)}`;
  });
const FILES = {
  [DOWNLOAD]: ['logger_id,timestamp,temperature', ...readings].join('\n'),
  'assigned.csv': `logger_id,shipment_id,shipment_type\n${LOGGER},${LOT},Pharmaceutical`,
  'decided.csv': `subject_id,decision,decided_by,decided_at,note\n${LOT},REJECT,${PERSON},2026-05-07 09:00:00,${NOTE}`,
};

it('prints the report on one page, with every name as text and nothing loaded', async () => {
  const folder = scratchFolder();
  const [lake, html, pdf] = ['lake', 'report.html', 'report.pdf'].map((name) => join(folder, name));
  await cli(lake, 'run', scratchFolder(FILES));
  expect(await cli(lake, 'report', LOT, '--out', html)).toMatch(/^FAIL: It fell to -1.5 °C/);

  const browser = await launch();
  onTestFinished(() => browser.close());
  const { page } = await openTab(browser, pathToFileURL(html).href);
  await page.goto(pathToFileURL(html).href);
  expect(await page.locator('h1').allTextContents()).toEqual([`Temperature report: shipment ${LOT}`]);
  expect(await page.locator('img, script, b, i').count()).toBe(0);
  expect(await page.locator('td').allTextContents()).toEqual(
    expect.arrayContaining([PERSON, NOTE, DOWNLOAD, `logger ${LOGGER}`]),
  );

  const boxOf = (kind) =>
    page.locator(`figure > svg > .${kind}`).evaluate((shape) => {
      const { x, y, width, height } = shape.getBBox();
      return { x, y, width, height };
    });
  const [line, band, gap] = await Promise.all(['sensor', 'band', 'gap'].map(boxOf));
  // The band is 2 to 8 °C, the readings reach from -1.5 to 12.5, and 400 of the 2,870 minutes are not covered.
  expect((band.y - line.y) / band.height).toBeCloseTo(4.5 / 6, 2);
  expect(line.height / band.height).toBeCloseTo(14 / 6, 2);
  expect(gap.width / band.width).toBeCloseTo(400 / 2870, 2);

  await page.pdf({ path: pdf, format: 'A4' });
  const printed = execFileSync('pdftotext', ['-layout', pdf, '-'], { encoding: 'utf8' }).replace(/\s+/g, ' ');
  const checksums = Object.values(FILES).map((text) => createHash('sha256').update(text).digest('hex'));
  for (const text of ['FAIL', LOT, PERSON, '120 min', '12.5 °C', 'not a validated system', 'Page 1 of 1', ...checksums])
    expect(printed).toContain(text);
});
