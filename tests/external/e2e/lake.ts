import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { QueueClient } from '@azure/storage-queue';
import { expect, onTestFinished } from 'vitest';
import { shipments } from '../../../domains/shipments/index.js';
import { writeSample } from '../../../shared/catalog/samples.js';
import { RAW_EVENTS_QUEUE } from '../../../shared/lake/storage/azure-names.js';
import { hasWaitingInput } from '../../../shared/run/run.js';
import { recentRuns } from '../../../shared/steps/run-log.js';
import { connectionStringFor, startAzurite, type Azurite } from '../../support/azurite.js';
import { scratchFolder, testLake, type Files, type TestLake } from '../../support/lake.js';
import { startProxy } from '../../support/proxy.js';
import type { Host } from './host.js';

/** An empty lake on an Azurite of its own, and the app settings that point a host at it. */
export async function emulatedLake() {
  const azurite = await startAzurite();
  onTestFinished(azurite.stop);
  const lake = await testLake({}, { lake: 'azurite', env: azurite.env });
  return { azurite, lake, settings: { ...azurite.env, FREIGHTLAKE_LAKE: 'azurite' } };
}

/** As `emulatedLake`, but the app reaches the lake's blobs through a proxy, where the test can play faults. */
export async function proxiedLake() {
  const { azurite, lake, settings } = await emulatedLake();
  const proxy = await startProxy(azurite.ports.Blob);
  onTestFinished(proxy.stop);
  const FREIGHTLAKE_LAKE = connectionStringFor({ ...azurite.ports, Blob: proxy.port });
  return { azurite, lake, proxy, settings: { ...settings, FREIGHTLAKE_LAKE } };
}

/** Plays Event Grid. With these settings the app learns of a file only when it is announced. */
export async function eventQueue({ connectionString }: Azurite) {
  const queue = new QueueClient(connectionString, RAW_EVENTS_QUEUE);
  await queue.create();
  function announce(name: string) {
    const event = { subject: `/blobServices/default/containers/raw/blobs/${name}`, data: { api: 'PutBlob' } };
    return queue.sendMessage(Buffer.from(JSON.stringify(event)).toString('base64'));
  }
  return { announce, settings: { FREIGHTLAKE_QUEUE: connectionString } };
}

export function filesIn(folder: string): Files {
  return Object.fromEntries(readdirSync(folder).map((name) => [name, readFileSync(join(folder, name))]));
}

/** Three reference files and two files a day, with the tables that a run on a folder makes of them. */
export async function shipmentSample(days: number, rows: number) {
  const local = await testLake();
  const out = scratchFolder();
  await writeSample(local.engine.lake.database, shipments, { out, days, rows, seed: 1 });
  const files = filesIn(out);
  await local.run(files);
  const tables = await local.contents();
  expect(tables['gold.fact_shipments']!.length).toBeGreaterThan(rows / 2);
  return { files, tables };
}

/** Waits until every file is taken and every run that was asked for has ended. Gives the runs, oldest first. */
export function whenIdle(host: Host, { engine }: TestLake) {
  return host.waitFor('the runs to end', async () => {
    const waiting = await hasWaitingInput(engine);
    const runs = (await recentRuns(engine.lake.records)).reverse();
    const hasEnded = (runId: unknown) => runs.some((run) => run.runId === runId && run.status !== 'running');
    const allEnded = [...runs, ...host.events('run_requested')].every(({ runId }) => hasEnded(runId));
    return !waiting && runs.length > 0 && allEnded ? runs : undefined;
  });
}
