import type { Catalog } from '../../../catalog/catalog.js';
import { rowsSql } from '../../../lake/sql/text.js';

/** The dashboard's own view of the catalog: one row for each table and each of its inputs. */
export const LINEAGE = 'catalog_lineage';

const COLUMNS = ['domain', 'table_name', 'description', 'input'].map((name) => ({ name, type: 'VARCHAR' }));

export function lineageSql(catalog: Catalog): string {
  const rows = catalog.tables
    .filter(({ name }) => catalog.isInUse(name))
    .flatMap(({ domain, name, description, inputs }) =>
      inputs.map((input) => ({ domain, table_name: name, description, input })),
    );
  return rowsSql(COLUMNS, rows);
}
