import { domains } from '../../domains/index.js';
import type { Engine } from '../../shared/catalog/engine.js';
import { powerBiFiles } from '../../shared/serve/exports.js';

// Not all of powerbi/: Power BI Desktop keeps its own files beside these folders.
export const folders = ['powerbi/Freightlake.Report/definition', 'powerbi/Freightlake.SemanticModel/definition'];

export async function generate(engine: Engine): Promise<Record<string, string>> {
  const files = Object.entries(await powerBiFiles(engine, domains));
  return Object.fromEntries(files.map(([path, content]) => [`powerbi/${path}`, content]));
}
