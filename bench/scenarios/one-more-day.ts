import { createHash } from 'node:crypto';
import { readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { startAzurite } from '../../tests/support/azurite.js';
import { ONE_RUN, median, type Bench } from '../harness.js';
import { generateDays, splitLastDays } from '../shipment-files.js';

export const description =
  'one more day of 20,000 rows on 15 and on 150 days of history, each in a new process with a cold cache';

const ROWS_PER_DAY = 20_000;
const HISTORIES = [15, 150];
const ROUNDS = 3;

/** Replaces ids that grow with time by random ones, which no statistics can narrow down. */
function scrambleIds(folder: string): void {
  const scrambled = (id: string): string => `R${createHash('md5').update(id).digest('hex').slice(0, 16)}`;
  for (const path of readdirSync(folder).map((name) => join(folder, name))) {
    writeFileSync(path, readFileSync(path, 'latin1').replace(/\bS\d{9}\b/g, scrambled), 'latin1');
  }
}

async function costOfADay(bench: Bench, input: string, onAzurite: boolean): Promise<{ seconds: number; mb: number }> {
  const azurite = onAzurite ? await startAzurite() : undefined;
  try {
    const lake = azurite ? 'azurite' : bench.folder('lake');
    const { history, days } = splitLastDays(input, ROUNDS);
    await bench.load(lake, history, azurite?.env);
    const runs = [];
    for (const day of days) runs.push(await bench.node([ONE_RUN, lake, ...day], azurite?.env));
    return {
      seconds: median(runs.map((each) => each.seconds)),
      mb: median(runs.map((each) => Number(each.stdout) / 2 ** 20)),
    };
  } finally {
    await azurite?.stop();
  }
}

export async function run(bench: Bench): Promise<void> {
  const inputs = [];
  for (const days of HISTORIES) inputs.push(await generateDays(bench, days + ROUNDS, ROWS_PER_DAY));
  for (const ids of ['growing', 'random']) {
    if (ids === 'random') inputs.forEach(scrambleIds);
    for (const onAzurite of [false, true]) {
      const costs = [];
      for (const input of inputs) costs.push(await costOfADay(bench, input, onAzurite));
      const compare = ([short = NaN, long = NaN]: number[], unit: string): string =>
        `${short.toFixed(1)} → ${long.toFixed(1)} ${unit} (× ${(long / short).toFixed(2)})`;
      const moved = onAzurite
        ? `, ${compare(
            costs.map((cost) => cost.mb),
            'MB moved',
          )}`
        : '';
      bench.report(
        `${onAzurite ? 'Azurite' : 'Folder'}, ${ids} ids`,
        compare(
          costs.map((cost) => cost.seconds),
          's',
        ) + moved,
      );
    }
  }
}
