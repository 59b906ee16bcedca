import { expect, it, onTestFinished } from 'vitest';
import { scratchFolder, testLake } from '../../support/lake.js';
import { serve } from './support.js';

const HEADER =
  'shipment_id,shipment_date,shipment_cost,delivery_status,delivery_date,carrier_id,origin,destination,currency';

it('finds a shipment, says what the star covers, names the currency and hides empty domains', async () => {
  const lake = await testLake();
  await lake.run({
    'carriers.csv': 'carrier_id,carrier_name,sla_days\nH,Heron,2\n',
    'loads_2026-03-02.csv': `${HEADER}\nAB-1,2026-03-02,40,In Transit,,H,Ghent,Lille,EUR\n`,
    'loads_2026-03-09.csv': `${HEADER}
AB-1,2026-03-02,50,Delivered,2026-03-05,H,Ghent,Lille,EUR
AB-2,2026-03-02,30,Delivered,2026-03-03,H,Ghent,,EUR
CD-3,2026-03-02,20,Mislaid,,H,Ghent,Lille,EUR
`,
    'scans.csv': 'event_id,shipment_id,event_type,event_ts\nE1,AB-1,Delivered,2026-03-05 10:00:00\n',
  });
  const site = await serve(lake.engine, { assets: scratchFolder({ 'index.html': '' }) });
  onTestFinished(site.close);

  const { found, totals } = await site.panels('service?search=+ab-');
  expect(found.rows.map((row) => row.shipment_id)).toEqual(['AB-1', 'AB-2']);
  expect(totals.view.fields.find(({ key }) => key === 'spend').unit).toBe('EUR');
  const lane = `lane=${encodeURIComponent('GHENT → LILLE')}`;
  expect(await site.csv(`service/carriers?${lane}&outcome=LATE`)).toMatchObject([{ shipment_count: '1', spend: '50' }]);

  const [standing, scans, files] = (await site.json('/api/drill/service/found?search=ab&outcome=LATE&at.shipment=AB-1'))
    .panels;
  expect(standing.rows).toMatchObject([{ due_date: '2026-03-04', why: 'The carrier promises 2 days, in carriers' }]);
  expect(scans).toMatchObject({ ignores: [], rows: [{ event_type: 'DELIVERED', _source_file: 'scans.csv' }] });
  expect(files.rows.map((row) => [row._source_file, row.role])).toEqual([
    ['loads_2026-03-09.csv', 'The row that counts'],
    ['loads_2026-03-02.csv', 'Older, repeated or rejected'],
  ]);

  const share = async (path: string) => (await site.panels(path)).coverage.rows[0].share;
  expect(await share('cost')).toContain('66.6% of these shipments and 80.0% of their spend');
  expect(await share(`delivery?${lane}`)).toContain('50.0% of these shipments and 71.4% of their spend');
  expect((await site.panels('carriers')).scorecard.rows[0].stddev_delivery_days).toBeCloseTo(Math.SQRT2);

  const { pages, lastRun } = await site.json('/api/site');
  const hidden = pages.filter(({ isEmpty }) => isEmpty).map(({ id }) => id);
  expect(hidden).toEqual(['fleet', 'coldchain', 'marketplace', 'sellers', 'orders']);
  expect(lastRun).toBe((await site.json('/api/last-run')).lastRun);
  const { runId } = await lake.run();
  expect(await site.json('/api/last-run')).toEqual({ lastRun: runId });
});
