import type { Engine } from '../../shared/catalog/engine.js';
import { tableReference } from '../../shared/serve/table-reference.js';

const ORIGIN = `\`npm run generate\` writes this page from the source contracts and model headers. [Models](models.md) explains the
kinds of model.`;

export async function generate(engine: Engine): Promise<Record<string, string>> {
  return { 'docs/tables.md': await tableReference(engine, ORIGIN) };
}
