import { median, type Bench } from '../harness.js';

export const description = 'the demo, then commands that have nothing to do on its lake of all five domains';

const ROUNDS = 7;

export async function run(bench: Bench): Promise<void> {
  const lake = bench.folder('lake');
  bench.report('demo', await bench.cli(['demo', '--lake', lake]));
  for (const args of [['run', '--lake', lake], ['--help']]) {
    const seconds: number[] = [];
    for (let round = 0; round < ROUNDS; round++) seconds.push((await bench.cli(args)).seconds);
    bench.report(`${args[0]}, median of ${ROUNDS}`, `${median(seconds).toFixed(2)} s`);
  }
}
