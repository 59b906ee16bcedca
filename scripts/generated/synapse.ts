import type { Engine } from '../../shared/catalog/engine.js';
import { synapseScripts } from '../../shared/serve/synapse/scripts.js';
import { servedTables } from '../../shared/serve/synapse/served-tables.js';

export const folders = ['infra/synapse'];

export async function generate(engine: Engine): Promise<Record<string, string>> {
  const scripts = synapseScripts(await servedTables(engine));
  return Object.fromEntries(Object.entries(scripts).map(([file, sql]) => [`infra/synapse/${file}`, sql]));
}
