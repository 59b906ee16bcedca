import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { domains } from '../../../domains/index.js';
import { Catalog } from '../../../shared/catalog/catalog.js';
import { openEngine } from '../../../shared/catalog/engine.js';
import { writeSample } from '../../../shared/catalog/samples.js';
import { parseSettings } from '../../../shared/catalog/settings/settings.js';
import { findLocalFiles } from '../../../shared/ingest/landing/local-files.js';
import { query } from '../../../shared/query/query.js';
import { runLocally } from '../../../shared/run/run-locally.js';
import { fieldsOf } from '../../../shared/serve/dashboard/layout/protocol.js';
import { sitePages } from '../../../shared/serve/dashboard/site.js';
import { panelStatement } from '../../../shared/serve/dashboard/statement.js';
import { serve, pages } from './support.js';

const catalog = new Catalog(domains, parseSettings(domains, {}));
const declared = sitePages(catalog, pages);
const folder = mkdtempSync(join(tmpdir(), 'freightlake-test-'));
let engine;
let site;

beforeAll(async () => {
  engine = await openEngine({ domains, lake: join(folder, 'lake'), env: {}, config: {} });
  for (const domain of domains) {
    const size = ['shipments', 'fleet'].includes(domain.name) ? { days: 10, rows: 600 } : {};
    await writeSample(engine.lake.database, domain, {
      out: join(folder, 'in', `${domain.name}-sample`),
      seed: 42,
      ...size,
    });
  }
  const record = await runLocally(engine, { landing: { files: await findLocalFiles([join(folder, 'in')]) } });
  expect(record.failures).toEqual([]);
  writeFileSync(join(folder, 'in', 'index.html'), '');
  for (const domain of domains) rmSync(join(folder, 'in', `${domain.name}-sample`), { recursive: true });
  site = await serve(engine, { assets: join(folder, 'in') });
});

afterAll(async () => {
  await site?.close();
  await engine?.lake.close();
  rmSync(folder, { recursive: true, force: true });
});

/** The column of a clicked row that counts the rows behind it. By default the first of COUNTS that it has. */
const COUNTED_BY = {
  'at-risk/shipments': () => 1,
  'service/overdue': () => 1,
  'service/failed': () => 1,
  'delivery/fragile': 'at_risk_count',
  'carriers/breaches': 'breach_count',
  'carriers/risk': 'breach_count',
  'quality/held': (row) => row.major_records + row.critical_records,
  'coldchain/shipments': () => 1,
  'pipeline/runs': async () => (await query(engine, 'from ops.pipeline_steps')).rows.length,
};
const COUNTS = [
  'shipment_count',
  'delivery_count',
  'order_count',
  'total_orders',
  'item_count',
  'sellers',
  'row_count',
  'failed_count',
];

/** Ten days of shipments are too few for a forecast. tests/domains/outlook fills those panels. */
const EMPTY_ON_SAMPLES = ['quality/refused', 'at-risk/shipments', 'at-risk/shipments-accuracy', 'at-risk/feed'];

function expectSound(panel) {
  expect(panel.error, panel.id).toBeUndefined();
  const fields = fieldsOf(panel).flatMap(({ key, tone, note }) => [key, tone, note]);
  const columns = [...fields, ...Object.values(panel.drillKeys ?? {})].filter(Boolean);
  if (panel.rows.length > 0) expect(Object.keys(panel.rows[0]), panel.id).toEqual(expect.arrayContaining(columns));
}

describe.each(declared.map((page) => [page.id, page]))('the %s page', (id, page) => {
  it('fills every panel, and each drill-through has the rows that were counted', async () => {
    const { panels, missingSources, dates } = await site.json(`/api/page/${id}`);
    expect(missingSources).toEqual([]);
    expect(new Set(panels.map((panel) => panel.id)).size).toBe(
      page.panels.filter(({ shownWith }) => !shownWith).length,
    );
    if (dates) expect(dates.last).toMatch(/^\d{4}-/);
    for (const panel of panels) {
      expectSound(panel);
      if (!EMPTY_ON_SAMPLES.includes(`${id}/${panel.id}`)) expect(panel.rows.length, panel.id).toBeGreaterThan(0);
      if (!panel.drillKeys || panel.rows.length === 0) continue;
      const row = panel.rows.find((each) => each.failed_count !== 0);
      const keys = new URLSearchParams(
        Object.entries(panel.drillKeys).map(([key, column]) => [`at.${key}`, row[column]]),
      );
      const details = (await site.json(`/api/drill/${id}/${panel.id}?${keys}`)).panels;
      for (const detail of details) {
        expectSound(detail);
        expect(detail.ignores, panel.id).toEqual([]);
      }
      const counter = COUNTED_BY[`${id}/${panel.id}`] ?? COUNTS.find((column) => column in row);
      const rows = details[0].isCut ? await site.csv(`${id}/${panel.id}/${details[0].id}?${keys}`) : details[0].rows;
      expect(rows.length, panel.id).toBe(typeof counter === 'function' ? await counter(row) : row[counter]);
    }
  });

  if (!page.dates && page.filters.length === 0) return;

  it('applies each filter to a panel, or says that it does not', async () => {
    const whole = await site.json(`/api/page/${id}`);
    const cases = whole.filters.filter((each) => !each.isRequired).map(({ key, label }) => [`${key}=no+such`, label]);
    if (whole.dates) cases.push(['from=2999-01-01', whole.dates.label]);
    for (const [filter, label] of cases) {
      const { panels } = await site.json(`/api/page/${id}?${filter}`);
      expect(
        panels.some(({ ignores }) => ignores.length === 0),
        filter,
      ).toBe(true);
      panels.forEach((panel) => {
        const where = `${panel.id} under ${filter}`;
        expectSound(panel);
        // Nothing matches, so a panel that applies the filter has no figure left.
        const figures = panel.rows.flatMap((row) => fieldsOf(panel).map(({ key }) => row[key]));
        if (panel.ignores.length === 0) expect(figures.filter(Boolean), where).toEqual([]);
        else
          expect([panel.ignores, panel.rows], where).toEqual([
            [label],
            whole.panels.find((each) => each.id === panel.id).rows,
          ]);
      });
    }
  });
});

it.each([
  [
    'service?carrier=C02&outcome=ON_TIME&from=2025-12-02&to=2025-12-08',
    `select count(*) as shipment_count, sum(spend) as spend from gold.shipment_ledger
     where carrier_id = 'C02' and outcome = 'ON_TIME' and shipment_date between '2025-12-02' and '2025-12-08'`,
  ],
  [
    'cost?carrier=C01&region=R01&outcome=ON_TIME',
    `select count(*) as shipment_count, sum(spend) as total_cost from gold.shipment_ledger
     where carrier_id = 'C01' and region_id = 'R01' and outcome = 'ON_TIME' and dq_score = 0`,
  ],
  [
    'cost?carrier=C02&from=2025-12-03&to=2025-12-07',
    `select count(*) as shipment_count, sum(shipment_cost) as total_cost from gold.fact_shipments join gold.dim_carrier using (carrier_sk)
     where carrier_id = 'C02' and shipment_date between '2025-12-03' and '2025-12-07'`,
  ],
  [
    'fleet?region=West&from=2025-12-04',
    `select count(*) as delivery_count, count(*) filter (minutes_late > 0) as late_count
     from gold.enriched_delivery_performance where region = 'West' and delivery_date >= '2025-12-04'`,
  ],
  [
    'marketplace?state=RJ&from=2025-10-15&to=2025-11-02',
    `select count(*) as total_orders, sum(revenue) as revenue from gold.fact_orders
     where customer_state = 'RJ' and purchase_date between '2025-10-01' and '2025-11-30'`,
  ],
  [
    'orders?warehouse=1&to=2025-10-31',
    `select count(*) as order_count, sum(shipping_cost) as total_shipping_cost from gold.staging_logistics_fact
     where warehouse_id = '1' and expected_delivery_date <= '2025-10-31'`,
  ],
])('%s agrees with the fact table', async (path, sql) => {
  const [expected] = (await query(engine, sql)).rows;
  expect(Object.values(expected).every((value) => value > 0)).toBe(true);
  expect((await site.panels(path)).totals.rows[0]).toMatchObject(expected);
});

it('applies every filter of a shipments page to every panel', () => {
  for (const page of declared.filter(({ domain }) => domain === 'shipments')) {
    const conditions = [...page.filters, { key: 'from' }].map(({ key }) => ({
      key,
      parameter: key,
      label: key,
      value: '',
    }));
    for (const panel of page.panels)
      expect(panelStatement(catalog, panel, conditions, {}).applied, panel.id).toHaveLength(conditions.length);
  }
});

it("reads no shipment's row for a page on the star while only dates are chosen", () => {
  const statements = declared
    .filter(({ id }) => id !== 'service')
    .flatMap(({ panels }) => panels)
    .map((panel) => panelStatement(catalog, panel, [{ key: 'from', parameter: 'from', label: '', value: '' }], {}))
    .flatMap(({ sql, shared }) => [sql, ...Object.values(shared)]);
  expect(
    statements.filter((sql) => /\b(gold\.(fact_shipments|shipment_ledger)|silver\.shipments)\b/.test(sql)),
  ).toEqual([]);
});
