import { sum } from '../base/batches.js';
import type { Engine } from '../catalog/engine.js';
import { rowCount } from '../lake/delta/scan.js';

export interface TableSummary {
  name: string;
  domain: string | null;
  kind: string;
  description: string;
  /** Null for a view, and for a table that has no data yet. */
  version: number | null;
  rows: number | null;
  files: number | null;
  bytes: number | null;
}

export function listTables({ catalog, lake }: Engine): Promise<TableSummary[]> {
  return Promise.all(
    catalog.tables.map(async ({ name, domain, description, storedAs, model }) => {
      const snapshot = storedAs === 'delta' ? await lake.table(name).snapshot() : undefined;
      return {
        name,
        domain: domain ?? null,
        kind: model?.header.kind ?? (domain ? 'source' : 'system'),
        description,
        version: snapshot?.version ?? null,
        rows: snapshot ? rowCount(snapshot.files) : null,
        files: snapshot?.files.length ?? null,
        bytes: snapshot ? sum(snapshot.files.map((file) => file.size)) : null,
      };
    }),
  );
}
