import { parse } from 'csv-parse/sync';
import { domains } from '../../../domains/index.js';
import { startDashboard } from '../../../shared/serve/dashboard/server.js';
import { pagesOf } from '../../../shared/serve/served-domain.js';

export const pages = await pagesOf(domains);

export const IMG = '<img src=x onerror=alert(1)>';

/** Two carriers whose names would do harm as markup or as a formula, with three shipments between them. */
export const AWKWARD_FILES = {
  'carriers.csv': `carrier_id,carrier_name,sla_days\nC1,${IMG},2\nC2,=1+1,2\n`,
  'shipment_daily_2026-01-30.csv': `shipment_id,shipment_date,shipment_cost,delivery_status,carrier_id,delivery_days
S1,2026-01-30,100,DELIVERED,C1,1
S2,2026-01-30,200,DELIVERED,C1,5
S3,2026-01-31,400,DELIVERED,C2,4
`,
};

export function csvRows(text: string): Record<string, string>[] {
  return parse(text, { columns: true, bom: true });
}

export async function serve(engine, options = {}) {
  const server = await startDashboard(engine, { pages, port: 0, ...options });
  const get = (path: string) => fetch(server.url + path);
  const ok = async (path: string) => {
    const response = await get(path);
    if (!response.ok) throw new Error(`${path}: ${await response.text()}`);
    return response;
  };
  const json = async (path: string) => (await ok(path)).json();
  return {
    ...server,
    get,
    json,
    csv: async (path: string) => csvRows(await (await ok(`/api/csv/${path}`)).text()),
    /** A page's panels, by id. */
    panels: async (path: string) =>
      Object.fromEntries((await json(`/api/page/${path}`)).panels.map((each) => [each.id, each])),
  };
}
