import { reports } from '../../domains/reports.js';
import type { Engine } from '../../shared/engine.js';
import { powerBiProject } from '../../shared/power-bi/project.js';
import { servedTables } from '../../shared/synapse/served-tables.js';

// Not all of powerbi/: Power BI Desktop keeps its own files beside these folders.
export const folders = ['powerbi/Freightlake.Report/definition', 'powerbi/Freightlake.SemanticModel/definition'];

export async function generate(engine: Engine): Promise<Record<string, string>> {
  const files = Object.entries(powerBiProject(reports, await servedTables(engine)));
  return Object.fromEntries([
    ...files.map(([path, content]) => [`powerbi/${path}`, content]),
    ['powerbi/.gitignore', '.pbi/\n'],
  ]);
}
