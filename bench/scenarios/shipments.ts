import { deepStrictEqual } from 'node:assert';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { baselinePlan } from '../baseline/plan.js';
import { median, type Bench } from '../harness.js';
import { generateDays, stageTimes } from '../shipment-files.js';

export const description = '30 daily files of 83,000 rows, with scans and references, beside a bare DuckDB script';

const BASELINE = fileURLToPath(new URL('../baseline/run.js', import.meta.url));
const ROUNDS = 3;
const TOTALS =
  'select sum(shipment_count) as shipments, sum(total_cost) as cost, sum(on_time_count) as on_time from gold.agg_carrier_perf';

export async function run(bench: Bench): Promise<void> {
  const input = await generateDays(bench, 30);
  const ratios: number[] = [];
  let lake = '';
  for (let round = 1; round <= ROUNDS; round++) {
    const out = bench.folder('baseline');
    writeFileSync(join(out, 'plan.json'), JSON.stringify(baselinePlan(input, out)));
    const baseline = await bench.node([BASELINE, join(out, 'plan.json')]);
    lake = bench.folder('lake');
    const product = await bench.load(lake, [input]);
    const answer = await bench.cli(['query', TOTALS, '--format', 'json', '--lake', lake]);
    deepStrictEqual(JSON.parse(answer.stdout), JSON.parse(baseline.stdout));

    bench.report(`Baseline, round ${round}`, baseline);
    bench.report(`Freightlake, round ${round}`, product);
    bench.report('', stageTimes(product.record, product.seconds));
    ratios.push(product.seconds / baseline.seconds);
  }
  bench.report('Freightlake over baseline, median', median(ratios).toFixed(2));
}
