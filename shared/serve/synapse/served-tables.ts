import type { Engine } from '../../catalog/engine.js';
import { fieldsOf, toSchemaString } from '../../lake/delta/schema.js';
import { describeTables } from '../../steps/relations.js';
import type { ServedTable } from './views.js';

const GOLD = 'gold.';

/** The gold tables in use that have a folder for Synapse to read, by name. */
export async function servedTables(engine: Engine): Promise<ServedTable[]> {
  return (await describeTables(engine))
    .filter(({ name, storedAs }) => name.startsWith(GOLD) && storedAs === 'delta' && engine.catalog.isInUse(name))
    .map(({ name, description, columns, model }) => ({
      name: name.slice(GOLD.length),
      description: description.replace(/\s+/g, ' ').trim(),
      columns: fieldsOf(toSchemaString(name, columns)).map((field) => ({ name: field.name, type: String(field.type) })),
      partitionBy: model?.header.partition,
    }))
    .sort((a, b) => (a.name < b.name ? -1 : 1));
}
