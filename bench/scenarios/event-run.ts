import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { sum } from '../../shared/base/batches.js';
import { connectionStringFor, startAzurite } from '../../tests/support/azurite.js';
import { startProxy, type Exchange } from '../../tests/support/proxy.js';
import { median, type Bench } from '../harness.js';
import { CURRENT, cliOf, releasedCheckout } from '../released.js';

export const description =
  "the lake's storage operations in a run for ten events, on Azurite, beside the first release";

const EVENT_RUNS = fileURLToPath(new URL('../event-runs.js', import.meta.url));
const RUNS = 5;
const KINDS = ['listings', 'reads', 'writes'] as const;

type Kind = (typeof KINDS)[number];

function kindOf({ request, url }: Exchange): Kind {
  if (url.searchParams.get('comp') === 'list') return 'listings';
  return request.method === 'GET' || request.method === 'HEAD' ? 'reads' : 'writes';
}

async function countOperations(bench: Bench, checkout: string, sample: string, events: string): Promise<number> {
  const azurite = await startAzurite();
  const [blob, table] = await Promise.all([startProxy(azurite.ports.Blob), startProxy(azurite.ports.Table)]);
  const runs: Kind[][] = [];
  let current: Kind[] = [];
  blob.intercept = table.intercept = (exchange): boolean => {
    const mark = /^\/mark\/(\w+)/.exec(exchange.url.pathname)?.[1];
    if (mark === 'end') runs.push(current);
    if (mark) current = [];
    else current.push(kindOf(exchange));
    if (mark) exchange.response.end();
    return mark !== undefined;
  };
  try {
    await bench.node([cliOf(checkout), 'run', sample, '--lake', 'azurite'], azurite.env);
    const connection = connectionStringFor({ ...azurite.ports, Blob: blob.port, Table: table.port });
    const { stdout } = await bench.node([EVENT_RUNS, checkout, events, `http://127.0.0.1:${blob.port}/mark`], {
      FREIGHTLAKE_LAKE: 'azurite',
      AZURE_STORAGE_CONNECTION_STRING: connection,
      AzureWebJobsStorage: connection,
    });
    const counts = KINDS.map((kind) => median(runs.map((run) => run.filter((each) => each === kind).length)));
    const listed = KINDS.map((kind, i) => `${counts[i]} ${kind}`).join(', ');
    bench.report(checkout === CURRENT ? 'Now' : 'Released', `${stdout.trim()} activities, ${listed}`);
    return sum(counts);
  } finally {
    await Promise.all([blob.stop(), table.stop(), azurite.stop()]);
  }
}

export async function run(bench: Bench): Promise<void> {
  const sample = await bench.generate('fleet', { rows: 2000, days: 5 });
  const [telemetry, events] = [join(sample, 'truck_telemetry.jsonl'), join(bench.folder(), 'events.jsonl')];
  const lines = readFileSync(telemetry, 'utf8').trim().split('\n');
  writeFileSync(events, lines.splice(-10 * RUNS).join('\n'));
  writeFileSync(telemetry, lines.join('\n'));

  const released = await countOperations(bench, releasedCheckout(), sample, events);
  const now = await countOperations(bench, CURRENT, sample, events);
  bench.report(`Operations, medians of ${RUNS} runs`, `${released} → ${now} (× ${(now / released).toFixed(2)})`);
}
