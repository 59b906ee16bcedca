import type { Engine } from '../catalog/engine.js';
import { prepareLake } from '../lake/lake-format.js';
import { describeTables } from '../steps/relations.js';

/** Creates each gold table that the lake lacks, with no rows, so that views on it work before any data comes. */
export async function createEmptyTables(engine: Engine): Promise<string[]> {
  await prepareLake(engine.lake);
  const created: string[] = [];
  for (const { name, columns, model, storedAs } of await describeTables(engine)) {
    const table = engine.lake.table(name);
    if (!name.startsWith('gold.') || storedAs !== 'delta' || (await table.snapshot())) continue;
    const partitionBy = model?.header.partition ?? [];
    // A conflict means that a run has just created the table, which serves as well.
    const { outcome } = await table.commit(undefined, {
      operation: 'CREATE',
      columns,
      partitionBy,
      add: [],
      remove: [],
    });
    if (outcome === 'committed') created.push(name);
  }
  return created;
}
