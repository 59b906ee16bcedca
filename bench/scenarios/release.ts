import { cpSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { median, type Bench, type Measurement } from '../harness.js';
import { CURRENT, cliOf, releasedCheckout } from '../released.js';
import { generateDays, splitLastDays } from '../shipment-files.js';
import { OLIST } from './marketplace.js';

export const description = 'the same files through this checkout and the first release, in turn';

type Load = (cli: string) => Promise<Measurement>;

async function compare(bench: Bench, label: string, rounds: number, load: Load): Promise<void> {
  const [released, now]: [Measurement[], Measurement[]] = [[], []];
  for (let round = 0; round < rounds; round++) {
    released.push(await load(cliOf(releasedCheckout())));
    now.push(await load(cliOf(CURRENT)));
  }
  const [before = NaN, after = NaN] = [released, now].map((runs) => median(runs.map(({ seconds }) => seconds)));
  const memory = Math.max(...now.map(({ peakMemoryMb }) => peakMemoryMb)).toFixed(0);
  bench.report(
    `${label}, median of ${rounds}`,
    `${before.toFixed(2)} → ${after.toFixed(2)} s (× ${(after / before).toFixed(2)}), ${memory} MB memory`,
  );
}

export async function run(bench: Bench): Promise<void> {
  const intoEmptyLake =
    (input: string): Load =>
    (cli) =>
      bench.node([cli, 'run', input, '--lake', bench.folder('lake')]);
  await compare(bench, '2.5 million shipments', 3, intoEmptyLake(await generateDays(bench, 30)));
  if (existsSync(OLIST)) await compare(bench, 'Olist', 3, intoEmptyLake(OLIST));

  // Today's sample has logger downloads, which the release cannot read.
  const readings = bench.folder('coldchain');
  const size = ['--rows', '5000000', '--days', '60'];
  await bench.node([cliOf(releasedCheckout()), 'generate', 'coldchain', '--out', readings, ...size]);
  await compare(bench, '5 million sensor readings', 1, intoEmptyLake(readings));

  const { history, days } = splitLastDays(await generateDays(bench, 30, 100), 1);
  const loaded = new Map<string, string>();
  await compare(bench, 'One more file of 100 rows', 9, async (cli) => {
    const [original = bench.folder('lake'), copy] = [loaded.get(cli), join(bench.folder('copy'), 'lake')];
    if (!loaded.has(cli)) await bench.node([cli, 'run', ...history, '--lake', original]);
    loaded.set(cli, original);
    cpSync(original, copy, { recursive: true });
    return bench.node([cli, 'run', ...days.flat().filter((path) => path.includes('shipment_daily')), '--lake', copy]);
  });
}
