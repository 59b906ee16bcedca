import { readFileSync, readdirSync, renameSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { formatCount } from '../../shared/base/words.js';
import type { Bench, Measurement } from '../harness.js';

const READINGS = Number(process.env.BENCH_READINGS ?? 5_000_000);
const DAYS = 60;
const BATCH_READINGS = 1000;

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

/** Moves a file's last records, which are the latest, into a file of their own. */
function holdBackTail(file: string, folder: string): string {
  const text = readFileSync(file, 'utf8');
  const records = text.startsWith('[')
    ? (JSON.parse(text) as object[]).map((each) => JSON.stringify(each))
    : text.trim().split('\n');
  const batch = join(folder, 'iot_telemetry_next.jsonl');
  writeFileSync(batch, records.slice(-BATCH_READINGS).join('\n'));
  writeFileSync(file, records.slice(0, -BATCH_READINGS).join('\n'));
  return batch;
}

/** Loads one more file, and sets the verdicts that it recomputed beside those that it had cause to. */
async function addBatch(bench: Bench, lake: string, label: string, file: string): Promise<void> {
  const added = await bench.load(lake, [file]);
  const { balances, steps } = added.record;
  const readings = balances.find(({ source }) => source === 'iot_telemetry')?.change.received ?? 0;
  bench.report(`${label}, ${formatCount(readings)} readings`, added);

  // A shipment is touched where a new reading of its truck lies in one of its windows, or up to two hours before.
  const sql = `
    with touched as (
      select distinct subject_id from gold.temperature_windows join silver.iot_readings on device_id = truck_id
      where ends_with(_source_file, '${basename(file)}') and "timestamp" between start_time - interval 2 hours and end_time
    )
    select count(*) as subjects, count(*) filter (is_under_way or subject_id in (from touched)) as due
    from gold.temperature_verdicts`;
  const { stdout } = await bench.cli(['query', sql, '--lake', lake, '--format', 'json']);
  const [{ subjects, due }] = JSON.parse(stdout) as [{ subjects: number; due: number }];
  const recomputed = steps.find(({ step }) => step === 'gold.temperature_verdicts')?.rows ?? 0;
  bench.report(
    '  verdicts recomputed',
    `${formatCount(recomputed)} of ${formatCount(subjects)}; ${formatCount(due)} are touched or open`,
  );
  if (recomputed > due) throw new Error('The batch recomputed subjects that it did not touch.');
}

export async function run(bench: Bench): Promise<void> {
  const small = await load(bench, Math.round(READINGS / 10));
  const large = await load(bench, READINGS);
  bench.report('ten times the readings', `${(large.seconds / small.seconds).toFixed(1)} times the time`);

  const days = readdirSync(large.sample)
    .filter((name) => name.startsWith('iot_'))
    .sort();
  const [lake, later] = [bench.folder('lake'), bench.folder('later')];
  const lateDay = join(later, days[Math.floor(days.length / 4)] ?? '');
  renameSync(join(large.sample, basename(lateDay)), lateDay);
  const nextBatch = holdBackTail(join(large.sample, days.at(-1) ?? ''), later);
  await bench.load(lake, [large.sample]);
  await addBatch(bench, lake, 'the next batch', nextBatch);
  await addBatch(bench, lake, 'one of its days, late', lateDay);
}
