import { domains } from '../../domains/index.js';
import type { Engine } from '../../shared/catalog/engine.js';
import { powerBiProject } from '../../shared/serve/power-bi/project.js';
import { reportsOf } from '../../shared/serve/served-domain.js';
import { servedTables } from '../../shared/serve/synapse/served-tables.js';

// Not all of powerbi/: Power BI Desktop keeps its own files beside these folders.
export const folders = ['powerbi/Freightlake.Report/definition', 'powerbi/Freightlake.SemanticModel/definition'];

export async function generate(engine: Engine): Promise<Record<string, string>> {
  const files = Object.entries(powerBiProject(await reportsOf(domains), await servedTables(engine)));
  return Object.fromEntries([
    ...files.map(([path, content]) => [`powerbi/${path}`, content]),
    ['powerbi/.gitignore', '.pbi/\n'],
  ]);
}
