import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import { isIPv6, type AddressInfo } from 'node:net';
import { UsageError } from '../../base/errors.js';
import type { Engine } from '../../catalog/engine.js';
import { loadAssets, type Asset } from './assets.js';
import { Dashboard } from './dashboard.js';
import { SECURITY_HEADERS, refusal, requireLoopback } from './guard.js';
import { EDIT_PREFIX } from './layout/edit-protocol.js';
import type { DomainPages } from './layout/page.js';
import type { Site } from './layout/protocol.js';
import { NotFoundError } from './request.js';
import { sendError, sendJson } from './response.js';

/** The pages and routes that change the lake. */
export interface Editing {
  extend(site: Site): Site;
  /** Called only for a request that has the token and comes from the dashboard's own pages. */
  answer(url: URL, request: IncomingMessage, response: ServerResponse): Promise<void>;
  close(): void;
}

export interface ServerOptions {
  pages: readonly DomainPages[];
  /** 0 takes any free port. */
  port: number;
  host?: string;
  /** Names that the Host header may carry, besides loopback's and the address that was called. */
  allowedHosts?: readonly string[];
  /** The folder of the browser's files, if not the package's own. */
  assets?: string;
  /** Without it, no route writes. */
  edit?: (dashboard: Dashboard) => Editing;
}

export interface DashboardServer {
  url: string;
  /** What a write must carry. It is new at each start. */
  token?: string;
  /** Drops the connections, and waits for the queries and changes under way, after which the lake may be closed. */
  close(): Promise<void>;
}

interface Served {
  dashboard: Dashboard;
  assets: Map<string, Asset>;
  editing?: Editing;
}

const ANY_ADDRESS = ['0.0.0.0', '::'];

async function siteOf({ dashboard, editing }: Served): Promise<Site> {
  const site = await dashboard.site();
  return editing?.extend(site) ?? site;
}

async function answerApi(served: Served, path: string[], url: URL, response: ServerResponse): Promise<void> {
  const { dashboard } = served;
  const [kind, ...ids] = path;
  const [page = '', panel = ''] = ids;
  const query = url.searchParams;
  if (kind === 'site' && ids.length === 0) return sendJson(response, 200, await siteOf(served));
  if (kind === 'last-run' && ids.length === 0) return sendJson(response, 200, { lastRun: await dashboard.lastRun() });
  if (kind === 'page' && ids.length === 1) return sendJson(response, 200, await dashboard.page(page, query));
  if (kind === 'drill' && ids.length === 2) return sendJson(response, 200, await dashboard.detail(page, panel, query));
  if (kind !== 'csv' || ids.length < 2 || ids.length > 3) throw new NotFoundError(`There is no ${url.pathname}.`);
  await dashboard.download(ids, query, () =>
    response.writeHead(200, {
      'content-type': 'text/csv; charset=utf-8',
      'content-disposition': `attachment; filename="${ids.join('-')}.csv"`,
    }),
  );
}

async function answer(served: Served, request: IncomingMessage, response: ServerResponse): Promise<void> {
  const { assets, editing } = served;
  if (!request.url?.startsWith('/')) throw new UsageError('Ask for a path, such as /overview.');
  const url = new URL(`http://localhost${request.url}`);
  const name = url.pathname.slice(1);
  // The guard lets no other POST through.
  if (editing && request.method === 'POST' && url.pathname.startsWith(EDIT_PREFIX))
    return editing.answer(url, request, response);
  if (name.startsWith('api/')) return answerApi(served, name.split('/').slice(1), url, response);
  // For a mistyped page the app still loads, to say so beside the menu.
  const asset = assets.get(/^[\w-]*$/.test(name) ? 'index.html' : name);
  if (!asset) throw new NotFoundError(`There is no ${url.pathname}.`);
  const exists = name === '' || assets.has(name) || (await siteOf(served)).pages.some(({ id }) => id === name);
  response.writeHead(exists ? 200 : 404, { 'content-type': asset.type }).end(asset.body);
}

export async function startDashboard(engine: Engine, options: ServerOptions): Promise<DashboardServer> {
  const { pages, port, host = '127.0.0.1', allowedHosts = [] } = options;
  if (options.edit) requireLoopback(host, allowedHosts);
  const assets = await loadAssets(options.assets);
  const dashboard = new Dashboard(engine, pages);
  const editing = options.edit?.(dashboard);
  const token = editing && randomBytes(24).toString('base64url');
  const shownHost = ANY_ADDRESS.includes(host) ? 'localhost' : host;
  const underWay = new Set<Promise<void>>();

  const server = createServer((request, response) => {
    response.setHeaders(new Map(Object.entries(SECURITY_HEADERS)));
    const refused = refusal(request, [shownHost, ...allowedHosts], token);
    if (refused) return sendJson(response, refused.status, { error: refused.reason });
    const work = answer({ dashboard, assets, editing }, request, response)
      .catch((error: unknown) => sendError(response, error))
      .finally(() => underWay.delete(work));
    underWay.add(work);
  });
  await once(server.listen(port, host), 'listening').catch((error: NodeJS.ErrnoException) => {
    throw new UsageError(
      error.code === 'EADDRINUSE'
        ? `Port ${port} is in use. Choose another with --port, or any free one with --port 0.`
        : `Cannot listen on ${host}, port ${port}: ${error.message}`,
    );
  });

  return {
    url: `http://${isIPv6(shownHost) ? `[${shownHost}]` : shownHost}:${(server.address() as AddressInfo).port}`,
    token,
    async close() {
      const closed = once(server.close(), 'close');
      server.closeAllConnections();
      await Promise.all([closed, ...underWay]);
      editing?.close();
    },
  };
}
