import { deepStrictEqual } from 'node:assert';
import { readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { median, type Bench } from '../harness.js';
import { generateDays, stageTimes } from '../shipment-files.js';

export const description = 'the 2.5 million shipments under other headers, through a mapping with sql, unit and where';

const ROUNDS = 3;
const HEADERS: Record<string, string> = {
  shipment_id: 'Load No',
  shipment_date: 'Picked up',
  shipment_cost: 'Freight',
  package_weight_kg: 'Gross',
};
const MAPPING = {
  files: 'shipment_daily_*.csv',
  source: 'shipments',
  where: `"Load No" <> 'Total'`,
  columns: {
    shipment_id: { sql: 'upper("Load No")' },
    shipment_date: { sql: 'as_date("Picked up")' },
    shipment_cost: 'Freight',
    package_weight_kg: { header: 'Gross', unit: 'lb' },
  },
};
const TOTALS = 'select count(*) as n, sum(shipment_cost) as cost, max(shipment_date) as last from silver.shipments';

/** The same files, with the extracts' headers changed and a line of totals under each. */
function asForeignExport(bench: Bench, input: string): string {
  const out = bench.folder('export');
  for (const name of readdirSync(input)) {
    const text = readFileSync(join(input, name), 'utf8');
    const renamed = text.replace(/^.*/, (header) => header.replace(/\w+/g, (column) => HEADERS[column] ?? column));
    writeFileSync(join(out, name), name.startsWith('shipment_daily') ? `${renamed}Total,,\n` : text);
  }
  return out;
}

export async function run(bench: Bench): Promise<void> {
  const input = await generateDays(bench, 30);
  const config = join(bench.folder('settings'), 'freightlake.json');
  writeFileSync(config, JSON.stringify({ mappings: [MAPPING] }));
  const ways = { Unmapped: [input], Mapped: [asForeignExport(bench, input), '--config', config] };
  const ratios: number[] = [];
  for (let round = 1; round <= ROUNDS; round++) {
    const results = [];
    for (const [label, args] of Object.entries(ways)) {
      const lake = bench.folder('lake');
      const loaded = await bench.load(lake, args);
      bench.report(`${label}, round ${round}`, loaded);
      bench.report('', stageTimes(loaded.record, loaded.seconds));
      results.push({ seconds: loaded.seconds, totals: (await bench.cli(['query', TOTALS, '--lake', lake])).stdout });
    }
    const [plain, mapped] = results;
    deepStrictEqual(mapped?.totals, plain?.totals);
    ratios.push((mapped?.seconds ?? NaN) / (plain?.seconds ?? NaN));
  }
  bench.report('Mapped over unmapped, median', median(ratios).toFixed(2));
}
