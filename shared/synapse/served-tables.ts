import { fieldsOf, toSchemaString } from '../delta/schema.js';
import type { Engine } from '../engine.js';
import { describeTables } from '../model/relations.js';
import type { ServedTable } from './views.js';

const GOLD = 'gold.';

/** The gold tables that have a folder for Synapse to read, by name. */
export async function servedTables(engine: Engine): Promise<ServedTable[]> {
  return (await describeTables(engine))
    .filter(({ name, storedAs }) => name.startsWith(GOLD) && storedAs === 'delta')
    .map(({ name, description, columns }) => ({
      name: name.slice(GOLD.length),
      description: description.replace(/\s+/g, ' ').trim(),
      columns: fieldsOf(toSchemaString(name, columns)).map((field) => ({ name: field.name, type: String(field.type) })),
    }))
    .sort((a, b) => (a.name < b.name ? -1 : 1));
}
