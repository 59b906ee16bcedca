import { ONE_RUN, median, type Bench } from '../harness.js';
import { generateDays } from '../shipment-files.js';

export const description = 'the 2.5 million shipments, with and without the forecasts and feed warnings';

const WITHOUT_FORECASTS = ['--without=gold.rollup_transit_daily', '--without=gold.rollup_feed_daily'];
const ROUNDS = 3;

export async function run(bench: Bench): Promise<void> {
  const input = await generateDays(bench, 30);
  const ratios: number[] = [];
  for (let round = 1; round <= ROUNDS; round++) {
    const without = await bench.node([ONE_RUN, bench.folder('lake'), input, ...WITHOUT_FORECASTS]);
    const whole = await bench.node([ONE_RUN, bench.folder('lake'), input]);
    bench.report(`Round ${round}`, `${without.seconds.toFixed(1)} → ${whole.seconds.toFixed(1)} s`);
    ratios.push(whole.seconds / without.seconds);
  }
  bench.report('With them over without, median', median(ratios).toFixed(2));
}
