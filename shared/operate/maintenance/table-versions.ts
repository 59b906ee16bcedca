import { randomUUID } from 'node:crypto';
import { UsageError } from '../../base/errors.js';
import type { CatalogTable } from '../../catalog/catalog.js';
import type { Engine } from '../../catalog/engine.js';
import type { DeltaTable } from '../../lake/delta/delta-table.js';
import { foreignCommits } from '../../lake/delta/other-writers.js';
import type { HistoryEntry, Snapshot } from '../../lake/delta/types.js';
import { withLock } from '../../steps/run-lock.js';
import { betweenRuns } from './between-runs.js';
import { restoreTable } from './restore.js';

function versioned({ lake }: Engine, { name, storedAs, inputs }: CatalogTable): DeltaTable {
  if (storedAs === 'delta') return lake.table(name);
  const behind = inputs.length > 0 ? ` It is a view of ${inputs.join(', ')}.` : '';
  throw new UsageError(`${name} is computed when it is read, so it has no versions.${behind}`);
}

/** Newest first. Empty if the table has no data yet. */
export async function tableHistory(engine: Engine, name: string, limit?: number): Promise<HistoryEntry[]> {
  return versioned(engine, engine.catalog.table(name)).history(limit);
}

/** Rolls a bronze, silver or gold table back, between runs. */
export async function rollBack(engine: Engine, name: string, version: number, onWait?: () => void): Promise<Snapshot> {
  const declared = engine.catalog.table(name);
  const table = versioned(engine, declared);
  const foreign = await foreignCommits(table.log, await table.state());
  // An intake may be waiting for this very table, so it is left for the next run to finish.
  if (foreign?.since === version + 1) {
    return withLock(engine.lake.storage, `upkeep-${randomUUID()}`, () => restoreTable(table, version), onWait);
  }
  // An older file log, for one, would hand out arrival numbers a second time.
  if (!declared.domain) {
    throw new UsageError(
      `${declared.name} is the engine's own record and cannot be restored. "query --as-of" reads it as it was.`,
    );
  }
  return betweenRuns(engine, () => restoreTable(table, version), onWait);
}
