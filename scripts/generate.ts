// Writes the files that follow from the declarations. With --check, only says which are stale.
import { mkdir, mkdtemp, readFile, readdir, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { domains } from '../domains/index.js';
import { openEngine, type Engine } from '../shared/catalog/engine.js';

/** What each file in generated/ exports. */
export interface Generator {
  /** Contents by path from the project's root. */
  generate(engine: Engine): Promise<Record<string, string>>;
  /** Folders that hold nothing but this generator's output. Any other file in them is stale. */
  folders?: string[];
}

async function filesIn(folder: string): Promise<string[]> {
  const entries = await readdir(folder, { recursive: true, withFileTypes: true }).catch(() => []);
  return entries
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath, entry.name).replaceAll('\\', '/'));
}

const isCheck = process.argv.includes('--check');
const emptyLake = await mkdtemp(join(tmpdir(), 'freightlake-generate-'));
const engine = await openEngine({ domains, lake: emptyLake, config: {} });
const stale: string[] = [];
try {
  for (const file of await readdir(new URL('generated', import.meta.url))) {
    const generator = (await import(new URL(`generated/${file}`, import.meta.url).href)) as Generator;
    const outputs = await generator.generate(engine);
    const existing = (await Promise.all((generator.folders ?? []).map(filesIn))).flat();
    for (const path of new Set([...Object.keys(outputs), ...existing])) {
      const content = outputs[path];
      if ((await readFile(path, 'utf8').catch(() => undefined)) === content) continue;
      stale.push(path);
      if (isCheck) continue;
      await mkdir(dirname(path), { recursive: true });
      await (content === undefined ? rm(path) : writeFile(path, content));
    }
  }
} finally {
  await engine.lake.close();
  await rm(emptyLake, { recursive: true });
}
if (isCheck && stale.length > 0) {
  console.error(`Stale; "npm run generate" renews them:\n  ${stale.join('\n  ')}`);
  process.exitCode = 1;
} else {
  console.log(`${stale.length} generated files changed.`);
}
