import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { median, type Bench } from '../harness.js';

export const description = "10,000 shipments over 2,000 ship dates, as a company's first load is, and on one date";

const ROWS = 10_000;
const ROUNDS = 5;

function extract(bench: Bench, dates: number): string {
  const day = (offset: number): string => new Date(Date.UTC(2020, 0, 1 + offset)).toISOString().slice(0, 10);
  const lines = Array.from({ length: ROWS }, (_row, i) => {
    const shipped = Math.floor((i * dates) / ROWS);
    return [
      `S${i}`,
      day(shipped),
      i % 50 === 0 ? '' : 100 + (i % 90),
      'Delivered',
      `C${i % 7}`,
      day(shipped + 1 + (i % 5)),
    ].join();
  });
  const path = join(bench.folder('extract'), 'history.csv');
  writeFileSync(
    path,
    ['shipment_id,shipment_date,shipment_cost,delivery_status,carrier_id,delivery_date', ...lines].join('\n'),
  );
  return path;
}

export async function run(bench: Bench): Promise<void> {
  const loads = [1, 2000].map((dates) => ({ dates, input: extract(bench, dates), seconds: [] as number[], lake: '' }));
  for (let round = 0; round < ROUNDS; round++) {
    for (const load of loads) {
      load.lake = bench.folder('lake');
      load.seconds.push((await bench.load(load.lake, [load.input])).seconds);
    }
  }
  for (const { dates, seconds, lake } of loads) {
    const files = readdirSync(lake, { recursive: true, encoding: 'utf8' }).filter((name) => name.endsWith('.parquet'));
    bench.report(
      `On ${dates} dates, median of ${ROUNDS}`,
      `${median(seconds).toFixed(2)} s, ${files.length} Parquet files`,
    );
  }
  const [together = NaN, spread = NaN] = loads.map(({ seconds }) => median(seconds));
  bench.report('Spread over together', `× ${(spread / together).toFixed(2)}`);
}
