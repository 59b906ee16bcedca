// npm run bench [-- NAME… | all]. Each file in scenarios/ is one NAME.
import { mkdtemp, readdir, rm } from 'node:fs/promises';
import { availableParallelism, cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { Bench, type Scenario } from './harness.js';

const DEFAULT_SCENARIO = 'shipments';

const known = (await readdir(new URL('scenarios', import.meta.url))).map((file) => file.replace(/\.ts$/, ''));
const asked = process.argv.slice(2);
const names = asked.includes('all') ? known : asked.length > 0 ? asked : [DEFAULT_SCENARIO];
if (names.some((name) => !known.includes(name))) {
  console.error(`Choose from: all, ${known.join(', ')}`);
  process.exit(2);
}

console.log(`Node ${process.version}, ${availableParallelism()} cores, ${cpus()[0]?.model}`);
for (const name of names) {
  const scenario = (await import(`./scenarios/${name}.js`)) as Scenario;
  console.log(`\n${name}: ${scenario.description}`);
  const folder = await mkdtemp(join(tmpdir(), 'freightlake-bench-'));
  try {
    await scenario.run(new Bench(folder));
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}
if (asked.length === 0)
  console.log(`\nOther scenarios: npm run bench -- ${known.filter((name) => name !== DEFAULT_SCENARIO).join(' ')}`);
