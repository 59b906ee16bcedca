import { basename } from 'node:path';
import { median, type Bench } from '../harness.js';
import { generateDays, splitLastDays } from '../shipment-files.js';

export const description = 'withdrawing one day of 20,000 shipments from 150, against loading one';

const ROWS_PER_DAY = 20_000;
const DAYS = 150;
const ROUNDS = 3;

export async function run(bench: Bench): Promise<void> {
  const lake = bench.folder('lake');
  const { history, days } = splitLastDays(await generateDays(bench, DAYS + ROUNDS, ROWS_PER_DAY), ROUNDS);
  await bench.load(lake, history);
  const loads = [];
  for (const day of days) loads.push((await bench.load(lake, day)).seconds);

  // Days from the middle, whose rows both replace earlier ones and are replaced by later ones.
  const dates = history.flatMap((path) => /^shipment_daily_(.*)\.csv$/.exec(basename(path))?.[1] ?? []);
  const withdrawals = [];
  for (let round = 1; round <= ROUNDS; round++) {
    const date = dates[Math.floor((dates.length * round) / (ROUNDS + 1))] ?? '';
    const names = history.map((path) => basename(path)).filter((name) => name.includes(date));
    withdrawals.push((await bench.cli(['withdraw', ...names, '--lake', lake])).seconds);
  }
  const [loading, withdrawing] = [median(loads), median(withdrawals)];
  bench.report('Loading one day', `${loading.toFixed(2)} s`);
  bench.report('Withdrawing one day', `${withdrawing.toFixed(2)} s (× ${(withdrawing / loading).toFixed(2)})`);
}
