import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Bench } from '../harness.js';

export const description = '5,000 sensor files of 10 readings each, lying in raw/';

const FILES = 5000;
const TRUCKS = 10;

export async function run(bench: Bench): Promise<void> {
  const lake = bench.folder('lake');
  await bench.load(lake, []);
  for (let n = 0; n < FILES; n++) {
    const timestamp = new Date(Date.UTC(2026, 1, 1, 0, 5 * n)).toISOString();
    const readings = Array.from({ length: TRUCKS }, (_reading, truck) => ({
      truck_id: truck,
      timestamp,
      temperature: 4 + ((n + truck) % 5),
    }));
    const stamp = timestamp.slice(0, 19).replace(/[-:]/g, '').replace('T', '_');
    writeFileSync(join(lake, 'raw', `iot_telemetry_${stamp}_batch001.json`), JSON.stringify(readings));
  }
  const loaded = await bench.load(lake, []);
  bench.report(`${loaded.record.fileCounts.LOADED} files to gold`, loaded);
  const tables = JSON.parse((await bench.cli(['tables', '--json', '--lake', lake])).stdout) as {
    name: string;
    version: number;
    files: number;
  }[];
  const bronze = tables.find(({ name }) => name === 'bronze.iot_telemetry');
  bench.report('bronze.iot_telemetry', `${(bronze?.version ?? NaN) + 1} commit(s), ${bronze?.files} data files`);
}
