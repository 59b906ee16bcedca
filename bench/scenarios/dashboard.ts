import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import type { DetailData } from '../../shared/serve/dashboard/layout/protocol.js';
import { median, type Bench } from '../harness.js';
import { ROWS_PER_DAY, generateDays } from '../shipment-files.js';

export const description = "how soon a page's data arrives, on the lake of the shipments scenario";

const CLI = fileURLToPath(new URL('../../dist/cli/main.js', import.meta.url));
const DAYS = 30;
const ROWS_A_DAY = Number(process.env.BENCH_ROWS_PER_DAY ?? ROWS_PER_DAY);
const ROUNDS = 9;
const PAGES = ['overview', 'service', 'cost', 'delivery', 'carriers', 'quality', 'pipeline'];

async function millis(url: string): Promise<number> {
  const started = performance.now();
  const response = await fetch(url);
  const body = (await response.json()) as DetailData;
  const taken = performance.now() - started;
  if (!response.ok || body.panels.length === 0 || body.panels.some(({ error }) => error)) {
    throw new Error(`${url} failed: ${JSON.stringify(body).slice(0, 1000)}`);
  }
  return taken;
}

/** `urlOf` gets another day of the sample in each round. A URL that names it cannot be answered from the cache. */
async function spread(urlOf: (day: string) => string): Promise<string> {
  const times: number[] = [];
  for (let round = 1; round <= ROUNDS; round++) times.push(await millis(urlOf(`2025-12-0${round}`)));
  return `${median(times).toFixed(0)} ms median, ${Math.max(...times).toFixed(0)} ms at most`;
}

async function measure(bench: Bench, lake: string): Promise<void> {
  const server = spawn(process.execPath, [CLI, 'serve', '--port', '0', '--lake', lake], {
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  const exited = once(server, 'exit');
  try {
    const [line] = (await Promise.race([once(createInterface(server.stdout), 'line'), exited])) as unknown[];
    const [url] = /http:\S+/.exec(String(line)) ?? [];
    if (!url) throw new Error(`serve exited with ${line}.`);
    for (const page of PAGES) {
      const path = `${url}/api/page/${page}`;
      bench.report(`${page}: first visit`, `${(await millis(path)).toFixed(0)} ms`);
      bench.report(`${page}: warm`, await spread(() => path));
      if (page === 'overview' || page === 'pipeline') continue;
      const carrier = page === 'quality' ? '' : '&carrier=C01';
      bench.report(`${page}: a filter not used before`, await spread((day) => `${path}?from=${day}${carrier}`));
      if (page === 'quality') continue;
      const three = (day: string): string => `${path}?carrier=C0${day.at(-1)}&region=R01&outcome=ON_TIME`;
      bench.report(`${page}: a new combination of three filters`, await spread(three));
    }
    bench.report('Search', await spread((day) => `${url}/api/page/service?search=s00000100${day.at(-1)}`));
    bench.report('Drill-through to a day', await spread((day) => `${url}/api/drill/cost/trend?at.day=${day}`));
    bench.report(
      'Drill-through to a carrier',
      await spread((day) => `${url}/api/drill/carriers/scorecard?at.carrier=C01&from=${day}`),
    );
  } finally {
    server.kill();
    await exited;
  }
}

export async function run(bench: Bench): Promise<void> {
  const lake = bench.folder('lake');
  await bench.load(lake, [await generateDays(bench, DAYS, ROWS_A_DAY)]);
  await measure(bench, lake);
}
