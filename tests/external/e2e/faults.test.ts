import { expect, test } from 'vitest';
import type { Exchange } from '../../support/proxy.js';
import { QUICK_RECOVERY, startHost } from './host.js';
import { eventQueue, proxiedLake, shipmentSample, whenIdle } from './lake.js';

const isCommitTo = (table: string, { request, url }: Exchange) =>
  request.method === 'PUT' && decodeURIComponent(url.pathname).includes(`/${table}/_delta_log/`);

test('a run whose app is killed between silver and gold ends by itself after a restart', async () => {
  const { azurite, lake, proxy, settings } = await proxiedLake();
  const queue = await eventQueue(azurite);
  const appSettings = { ...settings, ...QUICK_RECOVERY, ...queue.settings };
  const [doomed, sample] = await Promise.all([startHost(appSettings), shipmentSample(3, 300)]);
  let isStalled = false;
  proxy.intercept = (exchange) => isCommitTo('gold/fact_shipments', exchange) && (isStalled = true);
  await lake.drop(sample.files);
  const started = await fetch(`${doomed.url}/api/runs`, { method: 'POST' });
  const { runId } = (await started.json()) as { runId: string };
  await doomed.waitFor("the fact table's commit", () => isStalled);
  await doomed.kill();
  expect(Object.keys(await lake.versions())).toContain('silver.shipments');
  expect(Object.keys(await lake.versions())).not.toContain('gold.fact_shipments');

  proxy.intercept = () => false;
  const host = await startHost(appSettings);
  await whenIdle(host, lake);
  expect(await lake.contents()).toEqual(sample.tables);
  expect(await (await fetch(`${host.url}/api/runs/${runId}`)).json()).toMatchObject({
    status: 'succeeded',
    trigger: 'http',
  });
});

test('the sweep takes missed files through an activity that fails twice, and a drop during its run follows it', async () => {
  const { azurite, lake, proxy, settings } = await proxiedLake();
  const queue = await eventQueue(azurite);
  const [host, sample] = await Promise.all([startHost({ ...settings, ...queue.settings }), shipmentSample(3, 300)]);
  const { 'carriers.csv': late, ...early } = sample.files;
  let failures = 0;
  // The storage SDK does not retry a 502, so each one fails the activity.
  proxy.intercept = (exchange) =>
    isCommitTo('silver/shipments', exchange) && ++failures <= 2 && Boolean(exchange.response.writeHead(502).end());
  await lake.drop(early);
  await host.fire('hourlySweep');
  await host.waitFor('the first failure', () => failures > 0);
  await lake.drop({ 'carriers.csv': late! });
  await queue.announce('carriers.csv');
  const runs = await whenIdle(host, lake);

  expect(await lake.contents()).toEqual(sample.tables);
  expect(runs.flatMap((run) => run.failures)).toEqual([]);
  expect(runs.slice(0, 2).map((run) => run.trigger)).toEqual(['timer', 'blob']);
  expect(runs.flatMap((run) => run.files).at(-1)).toMatchObject({ name: 'carriers.csv', status: 'LOADED' });
  const failed = { activity: 'advanceStep', step: 'silver.shipments', runId: runs[0]!.runId, permanent: false };
  expect(host.events('activity_failed')).toMatchObject([failed, failed]);
});
