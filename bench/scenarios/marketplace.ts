import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { formatCount } from '../../shared/base/words.js';
import { median, type Bench } from '../harness.js';

const REPEATS = 3;

export const OLIST = resolve(process.env.OLIST_FOLDER ?? '../shared/data/marketplace');

export const description = "Olist's public data (the folder OLIST_FOLDER names), from its nine files to gold";

export async function run(bench: Bench): Promise<void> {
  if (!existsSync(OLIST)) return bench.report('Skipped', `${OLIST} is absent. Set OLIST_FOLDER to Olist's files.`);

  const seconds: number[] = [];
  let lake = '';
  for (let i = 1; i <= REPEATS; i++) {
    lake = bench.folder('lake');
    const load = await bench.load(lake, [OLIST]);
    bench.report(`${formatCount(load.record.rowsReceived)} rows into an empty lake, run ${i}`, load);
    seconds.push(load.seconds);
  }
  bench.report('Median', `${median(seconds).toFixed(2)} s`);
  bench.report('The same files again', await bench.load(lake, [OLIST]));
}
