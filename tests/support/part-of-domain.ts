import { cpSync, existsSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { Domain } from '../../shared/catalog/models/domain.js';
import { loadModels } from '../../shared/catalog/models/model-files.js';
import { parseSettings } from '../../shared/catalog/settings/settings.js';
import { scratchFolder } from './lake.js';

/**
 * The domain with all of its silver, but of gold only the named tables and what they read. Each table costs a run
 * about 50 ms. The others are not declared, so a test that asks for one fails, and does not find it empty.
 */
export function withGold<D extends Domain>(domain: D, ...tables: string[]): D {
  const models = loadModels(domain, parseSettings([domain], {}));
  const kept = new Set<string>();
  const keep = (name: string) => {
    if (kept.has(name)) return;
    kept.add(name);
    models.find((model) => model.name === name)?.reads.forEach(keep);
  };
  for (const { name } of models) if (name.startsWith('silver.')) keep(name);
  for (const name of tables.map((table) => `gold.${table}`)) {
    if (!models.some((model) => model.name === name)) throw new Error(`${domain.name} has no ${name}.`);
    keep(name);
  }

  const folder = scratchFolder();
  for (const part of ['fragments', 'silver', 'gold']) {
    const from = fileURLToPath(new URL(part, domain.folder));
    const filter = (path: string) => part !== 'gold' || path === from || kept.has(`gold.${basename(path, '.sql')}`);
    if (existsSync(from)) cpSync(from, join(folder, part), { recursive: true, filter });
  }
  const functions = domain.functions?.filter(({ name }) => kept.has(name));
  return { ...domain, folder: pathToFileURL(`${folder}/`), functions };
}
