import { PermanentError } from '../../base/errors.js';
import { vacuumedFiles } from '../../lake/delta/changes.js';
import { RESTORE, type DeltaTable } from '../../lake/delta/delta-table.js';
import type { Snapshot } from '../../lake/delta/types.js';
import { NO_PROGRESS } from '../../steps/freshness.js';

/** Publishes an old version's files, schema and progress as a new version. The versions between stay in the history. */
export async function restoreTable(table: DeltaTable, version: number): Promise<Snapshot> {
  const old = await table.snapshotAt({ version });
  for (;;) {
    const base = await table.snapshot();
    if (!old || base?.tableId !== old.tableId)
      throw new PermanentError(`${table.root} was dropped during the restore.`);
    const [gone, ...others] = await vacuumedFiles(table.log, old.files, base);
    if (gone) {
      throw new PermanentError(
        `${table.root} cannot be restored to version ${version}: ${others.length + 1} of its files have been vacuumed, ` +
          `such as ${gone.path}. Choose a later version.`,
      );
    }
    const cleared = Object.fromEntries(Object.keys(base.progress).map((key) => [key, NO_PROGRESS]));
    const result = await table.commit(base, {
      operation: RESTORE,
      details: { version: String(version) },
      columns: old.columns,
      partitionBy: old.partitionBy,
      add: old.files,
      remove: base.files,
      progress: { ...cleared, ...old.progress },
    });
    if (result.outcome === 'committed') return result.snapshot;
  }
}
