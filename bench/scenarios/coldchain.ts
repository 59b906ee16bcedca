import { readdirSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { formatCount } from '../../shared/base/words.js';
import type { Bench, Measurement } from '../harness.js';

const READINGS = Number(process.env.BENCH_READINGS ?? 5_000_000);
const DAYS = 60;

export const description = 'sensor readings joined to truck assignments, at two sizes (BENCH_READINGS sets the larger)';

/** Loads a sample whole into one lake. */
async function load(bench: Bench, rows: number): Promise<Measurement & { sample: string }> {
  const sample = await bench.generate('coldchain', { rows, days: DAYS });
  const measured = await bench.load(bench.folder('lake'), [sample]);
  const [readings = 0, assignments = 0] = ['iot_telemetry', 'truck_assignments'].map(
    (name) => measured.record.balances.find(({ source }) => source === name)?.total.received,
  );
  bench.report(`${formatCount(readings)} readings, ${formatCount(assignments)} assignments`, measured);
  return { ...measured, sample };
}

export async function run(bench: Bench): Promise<void> {
  const small = await load(bench, Math.round(READINGS / 10));
  const large = await load(bench, READINGS);
  bench.report('ten times the readings', `${(large.seconds / small.seconds).toFixed(1)} times the time`);

  const days = readdirSync(large.sample).filter((name) => name.startsWith('iot_'));
  const lateDay = days.sort()[Math.floor(days.length / 4)] ?? '';
  const [lake, later] = [bench.folder('lake'), join(bench.folder('later'), lateDay)];
  renameSync(join(large.sample, lateDay), later);
  await bench.load(lake, [large.sample]);
  const added = await bench.load(lake, [later]);
  const readings = added.record.balances.find(({ source }) => source === 'iot_telemetry')?.change.received ?? 0;
  bench.report(`one of its days, late, ${formatCount(readings)} readings`, added);
}
