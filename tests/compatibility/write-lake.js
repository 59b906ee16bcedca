// node write-lake.js CHECKOUT OUT.zip: has a built checkout of a release write a small lake of every domain.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, readdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { zipSync } from 'fflate';

const [checkout, out] = process.argv.slice(2);
const folder = mkdtempSync(join(tmpdir(), 'freightlake-release-'));
const freightlake = (...args) =>
  execFileSync(process.execPath, [resolve(checkout, 'dist/cli/main.js'), ...args], { cwd: folder, encoding: 'utf8' });
const rows = (sql) => JSON.parse(freightlake('query', sql, '--format', 'json'));

const SETTINGS = {
  mappings: [
    {
      files: 'tms_*.csv',
      source: 'shipments',
      columns: { shipment_id: 'Load', shipment_date: 'Day', shipment_cost: 'Freight', delivery_status: 'State' },
      values: { delivery_status: { POD: 'DELIVERED' } },
    },
  ],
};
writeFileSync(join(folder, 'freightlake.json'), JSON.stringify(SETTINGS));
for (const domain of ['shipments', 'fleet', 'coldchain', 'marketplace', 'orders']) {
  freightlake('generate', domain, '--out', `input/${domain}-sample`, '--days', '3', '--rows', '60');
}
freightlake('run', 'input');
writeFileSync(
  join(folder, 'tms_1.csv'),
  'Load;Day;Freight;State;Note\nT1;20.01.2026;1.250,50;POD;first\nT2;21.01.2026;80,25;In Transit;\n;21.01.2026;5,00;POD;\n',
);
freightlake('run', 'tms_1.csv');
writeFileSync(
  join(folder, 'mistake.csv'),
  'shipment_id,shipment_date,shipment_cost,delivery_status\nT2,2026-01-21,999,Returned\nT3,2026-01-22,10,Delivered\n',
);
freightlake('run', 'mistake.csv');
const [reject] = rows(`select record_id from bronze.rejected_records where source_file = 'tms_1.csv'`);
freightlake('rejects', 'discard', reject.record_id);

const tables = rows(`select table_schema || '.' || table_name as name from information_schema.tables order by 1`);
const counts = rows(
  tables.map(({ name }) => `select '${name}' as name, count(*) as rows from ${name}`).join(' union all '),
);
const lake = join(folder, 'lake');
const files = readdirSync(lake, { recursive: true }).filter(
  (path) => statSync(join(lake, path)).isFile() && !path.includes('.freightlake'),
);
writeFileSync(
  out,
  zipSync(
    {
      'row-counts.json': Buffer.from(JSON.stringify(Object.fromEntries(counts.map(({ name, rows }) => [name, rows])))),
      ...Object.fromEntries(files.map((path) => [`lake/${path}`, readFileSync(join(lake, path))])),
    },
    { level: 9 },
  ),
);
rmSync(folder, { recursive: true });
