import { createReadStream, createWriteStream, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import type { Bench } from '../harness.js';
import { generateDays, stageTimes } from '../shipment-files.js';

export const description = 'ten times the rows, and one file of 1 GB';

/** Joins daily extracts into one file of at least this size, with one header, and returns those that it took. */
async function concatenate(folder: string, target: string, bytes: number): Promise<string[]> {
  const parts: string[] = [];
  let size = 0;
  for (const name of readdirSync(folder)
    .filter((each) => each.startsWith('shipment_daily'))
    .sort()) {
    const [head] = (await createReadStream(join(folder, name), { end: 1000 }).toArray()) as [Buffer];
    const start = size === 0 ? 0 : head.indexOf('\n') + 1;
    await pipeline(createReadStream(join(folder, name), { start }), createWriteStream(target, { flags: 'a' }));
    size = statSync(target).size;
    parts.push(join(folder, name));
    if (size >= bytes) break;
  }
  return parts;
}

export async function run(bench: Bench): Promise<void> {
  const small = await bench.load(bench.folder('lake'), [await generateDays(bench, 30)]);
  bench.report('2.5 million rows in 30 files', small);
  const input = await generateDays(bench, 300);
  const large = await bench.load(bench.folder('lake'), [input]);
  bench.report('25 million rows in 300 files', large);
  bench.report('', stageTimes(large.record, large.seconds));
  bench.report('Time for ten times the rows', `× ${(large.seconds / small.seconds).toFixed(1)}`);

  const file = join(bench.folder('one-file'), 'shipments.csv');
  const parts = await concatenate(input, file, 2 ** 30);
  const single = await bench.load(bench.folder('lake'), [file]);
  bench.report(`One 1 GB file of ${(single.record.rowsReceived / 1e6).toFixed(1)} million rows`, single);
  const apart = await bench.load(bench.folder('lake'), parts);
  bench.report(`The same rows in ${parts.length} files`, apart);
  bench.report('One file over many', `× ${(single.seconds / apart.seconds).toFixed(2)}`);
}
