import { request } from 'node:http';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { shipments } from '../../../domains/shipments/index.js';
import { openEngine } from '../../../shared/catalog/engine.js';
import { scratchFolder, testLake } from '../../support/lake.js';
import { withGold } from '../../support/part-of-domain.js';
import { AWKWARD_FILES, IMG, serve } from './support.js';

async function served(files = {}, options = {}, domain = shipments) {
  const lake = await testLake({}, { domains: [domain] });
  if (Object.keys(files).length > 0) await lake.run(files);
  // An engine of its own, as in a separate process.
  const engine = await openEngine({ domains: [domain], lake: lake.folder, env: {} });
  const assets = scratchFolder({ 'index.html': '<p>app</p>', 'main.js': '' });
  const site = await serve(engine, { assets, ...options });
  onTestFinished(async () => {
    await site.close();
    await engine.lake.close();
  });
  return { lake, engine, site, assets };
}

function statusOf(url: string, options: object) {
  return new Promise((resolve, reject) => {
    request(url, options, (response) => resolve(response.resume().statusCode))
      .on('error', reject)
      .end();
  });
}

describe('the server', () => {
  it('listens on loopback, and answers only reads under its own names', async () => {
    const { site } = await served({}, { allowedHosts: ['Lake.example'] });
    const url = `${site.url}/api/site`;
    expect(site.url).toMatch(/^http:\/\/127\.0\.0\.1:\d+$/);
    for (const host of ['localhost:4700', 'LOCALHOST', '[::1]:80', 'lake.example']) {
      expect(await statusOf(url, { headers: { host } }), host).toBe(200);
    }
    for (const host of ['other.example', 'localhost.example', 'a.example@localhost', 'localhost:1@a.example']) {
      expect(await statusOf(url, { headers: { host } }), host).toBe(403);
    }
    expect(await statusOf(url, { method: 'POST' })).toBe(405);
    expect(await statusOf(url, { headers: { 'sec-fetch-site': 'cross-site' } })).toBe(403);
    expect(await statusOf(site.url, { headers: { 'sec-fetch-site': 'cross-site' } })).toBe(200);
  });

  it('sends a content security policy with everything, and no file but its own', async () => {
    const { site } = await served();
    for (const [path, status] of Object.entries({
      '/': 200,
      '/cost': 200,
      '/main.js': 200,
      '/api/site': 200,
      '/costs': 404,
    })) {
      const response = await site.get(path);
      expect([path, response.status]).toEqual([path, status]);
      expect(response.headers.get('content-security-policy')).toMatch(/^default-src 'none'; script-src 'self';/);
    }
    for (const path of ['/../package.json', '/..%2Fpackage.json', '//main.js', '/%']) {
      expect(await statusOf(site.url, { path }), path).toBe(404);
    }
  });

  it('explains a wrong request', async () => {
    const { site } = await served();
    for (const [path, status, message] of [
      ['page/cots', 404, 'Did you mean "cost"?'],
      ['page/cost?carier=C1', 400, 'Did you mean "carrier"?'],
      ['page/cost?sql=select+1', 400, 'no filter "sql"'],
      ['page/cost?from=2026-02-30', 400, 'must be a date'],
      ['page/cost?from=2026-02-02&to=2026-02-01', 400, 'after they end'],
      ['page/cost?carrier=C1&carrier=C2', 400, 'only once'],
      ['page/pipeline?domain=nowhere', 400, 'must be one of: shipments'],
      ['drill/cost/trend', 400, 'needs "at.day"'],
      ['drill/cost/trend?at.day=soon', 400, 'must be a date'],
      ['drill/cost/totals', 404, 'no drill-through'],
      ['csv/cost/nothing', 404, 'no panel "nothing"'],
    ] as const) {
      const response = await site.get(`/api/${path}`);
      expect([path, response.status, await response.json()]).toEqual([
        path,
        status,
        { error: expect.stringContaining(message) },
      ]);
    }
  });

  it('says what to do about a port in use, or a missing bundle', async () => {
    const { site, engine, assets } = await served();
    await expect(serve(engine, { assets, port: Number(new URL(site.url).port) })).rejects.toThrow(/in use.*--port/);
    await expect(serve(engine, { assets: scratchFolder() })).rejects.toThrow('npm run build');
  });

  it('says which files an empty lake needs, and writes nothing to it', async () => {
    const { site, lake } = await served();
    for (const page of ['overview', 'cost']) {
      const { panels, missingSources } = await site.json(`/api/page/${page}`);
      expect(panels).toEqual([]);
      expect(missingSources[0]).toMatchObject({
        exampleFile: 'shipment_daily_2025-12-01.csv',
        requiredColumns: ['shipment_id', 'shipment_date'],
      });
    }
    for (const page of ['quality', 'pipeline']) {
      const errors = (await site.json(`/api/page/${page}`)).panels.map(({ error }) => error);
      expect(new Set(errors)).toEqual(new Set([undefined]));
    }
    expect(await lake.versions()).toEqual({});
  });
});

describe('the data', () => {
  it('is filtered by bound values, and downloads without formulas', async () => {
    const { site } = await served(AWKWARD_FILES);
    const total = async (query: string) => (await site.panels(`cost?${query}`)).totals.rows[0].total_cost;
    expect(await total('')).toBe(700);
    expect(await total('carrier=C1')).toBe(300);
    expect(await total('from=2026-01-31')).toBe(400);
    expect(await total('to=2026-01-30')).toBe(300);
    expect(await total(`carrier=${encodeURIComponent("C1' or 'a' = 'a")}`)).toBe(null);

    const { totals, payment } = await site.panels('cost?carrier=C1&from=2026-01-01');
    expect([totals.ignores, payment.ignores, payment.rows[0].total_cost]).toEqual([[], [], 300]);
    expect(await site.csv('cost/payment/shipments?carrier=C1&at.payment=UNKNOWN')).toHaveLength(2);
    // A month's row is whole, whichever of its days are chosen.
    expect((await site.panels('delivery?from=2026-01-31')).months.rows).toMatchObject([{ shipment_count: 3 }]);

    expect((await site.panels('carriers')).scorecard.rows.map((row) => row.carrier_name)).toEqual([IMG, '=1+1']);
    expect((await site.csv('carriers/scorecard')).map((row) => row.carrier_name)).toEqual([IMG, "'=1+1"]);
  });

  it('is cached until a run changes a table or a setting', async () => {
    const { site, lake, engine } = await served(AWKWARD_FILES);
    const visit = () => Promise.all(['delivery', 'pipeline'].map(site.panels));
    await visit();
    const sessions = vi.spyOn(engine.lake.database, 'openSession');
    const [before] = await visit();
    expect(sessions).not.toHaveBeenCalled();
    expect(before.months.rows).toMatchObject([{ total_cost: 700, target: 'Missed' }]);

    const rows = Array.from({ length: 250 }, (_, i) => `N${i},2026-01-29,1,CREATED`);
    await lake.configure({ shipments: { onTimeTargetPct: 30 } });
    await lake.run({ 'more.csv': ['shipment_id,shipment_date,shipment_cost,delivery_status', ...rows].join('\n') });
    const [after, pipeline] = await visit();
    expect(after.months.rows).toMatchObject([{ total_cost: 950, target: 'Met' }]);
    expect(pipeline.runs.rows).toHaveLength(2);

    const [detail] = (await site.json('/api/drill/cost/trend?at.day=2026-01-29')).panels;
    expect([detail.rows.length, detail.isCut]).toEqual([200, true]);
    expect(await site.csv('cost/trend/shipments?at.day=2026-01-29')).toHaveLength(250);
  });

  it('shows the other panels when one cannot be read, and says which filter one ignores', async () => {
    const panel = (id: string, sql: string) => ({
      id,
      title: id,
      from: { sql },
      sql: 'from data',
      view: { kind: 'table', fields: [] },
    });
    const behind = {
      ...panel('behind', ''),
      from: { sql: 'from gold.dim_carrier', filters: { carrier: 'carrier_id' } },
      view: { kind: 'table', fields: [{ key: 'carrier_id' }] },
    };
    const panels = [
      panel('broken', 'select nothing from gold.dim_carrier'),
      {
        ...panel('sound', 'select count(*) as n from gold.dim_carrier'),
        drill: { title: '', keys: {}, panels: [behind] },
      },
    ];
    const page = { id: 'own', title: 'Own', description: '', filters: [{ key: 'carrier', label: 'Carrier' }], panels };
    const { site } = await served(
      AWKWARD_FILES,
      {
        pages: [{ domain: 'shipments', pages: [page], headline: panels[1], findings: [] }],
      },
      withGold(shipments, 'dim_carrier'),
    );
    const { broken, sound } = await site.panels('own?carrier=C1');
    expect(broken.error).toContain('nothing');
    expect(sound.rows).toEqual([{ n: 3 }]);
    expect(sound.ignores).toEqual(['Carrier']);
    // The rows behind a panel that ignored the carrier ignore it too.
    expect(await site.csv('own/sound/behind?carrier=C1')).toHaveLength(3);
  });
});
