import { groupBy } from '../../base/batches.js';
import { messageOf } from '../../base/errors.js';
import type { Engine } from '../../catalog/engine.js';
import { DAY_MS } from '../../lake/delta/checkpoint.js';
import { checkLakeFormat } from '../../lake/lake-format.js';
import type { Storage } from '../../lake/storage/storage.js';
import { whileLocked } from '../../steps/run-lock.js';
import { STAGING } from '../../steps/staging.js';
import { setAsideName, takesInSource } from '../../transform/set-aside.js';
import { betweenRuns } from './between-runs.js';
import { LOG_RETENTION_DAYS, checkpoint, cleanLog } from './clean-log.js';
import { compact } from './compact.js';
import { DEFAULT_RETENTION_DAYS, assertSafeRetention, vacuum } from './vacuum.js';

export interface MaintenanceOptions {
  /** How long a replaced file is kept, and so how far back `restore` and `--as-of` reach. At least 1. */
  retainDays?: number;
  /** Called once if a run holds the lock. */
  onWait?: () => void;
}

export interface TableUpkeep {
  table: string;
  filesCompacted: number;
  filesWritten: number;
  filesVacuumed: number;
  bytesFreed: number;
  logFilesDeleted: number;
}

export interface MaintenanceReport {
  /** Every table that exists and did not fail. */
  tables: TableUpkeep[];
  /** One table's failure does not stop the others. */
  failures: { table: string; error: string }[];
  /** Staging folders that dead runs left behind. */
  leftoversDeleted: number;
}

interface Subject {
  name: string;
  cluster?: string[];
}

function storedTables({ catalog }: Engine): Subject[] {
  return [
    ...catalog.tables
      .filter((table) => table.storedAs === 'delta')
      .map(({ name, model }) => ({ name, cluster: model?.header.cluster })),
    ...catalog.models.filter(takesInSource).map(({ name }) => ({ name: setAsideName(name) })),
  ];
}

async function maintainTable(engine: Engine, { name, cluster }: Subject, retainDays: number): Promise<TableUpkeep[]> {
  const table = engine.lake.table(name);
  // Vacuuming after another program's commit could delete the files that undoing it needs.
  if (!(await table.ownSnapshot())) return [];
  // A work unit takes whole files, so none may outgrow one.
  const compacted = await compact(table, { cluster, limits: { rows: engine.settings.engine.unitRows } });
  await checkpoint(table);
  const vacuumed = await vacuum(table, retainDays);
  const upkeep = {
    table: name,
    filesCompacted: compacted.filesRemoved,
    filesWritten: compacted.filesAdded,
    filesVacuumed: vacuumed.files,
    bytesFreed: vacuumed.bytes,
    logFilesDeleted: await cleanLog(table, Math.max(LOG_RETENTION_DAYS, retainDays)),
  };
  return [upkeep];
}

async function deleteLeftovers(storage: Storage, retainDays: number): Promise<number> {
  const cutoff = Date.now() - retainDays * DAY_MS;
  const byRun = groupBy(await storage.list(STAGING), (file) => file.path.slice(STAGING.length + 1).split('/')[0]);
  const dead = [...byRun].filter(([, files]) => files.every((file) => file.modifiedAt < cutoff));
  for (const [run] of dead) await storage.deleteFolder(`${STAGING}/${run}`);
  return dead.length;
}

/** Compacts, clusters, checkpoints and vacuums every table, and cleans its log. No table's rows change. */
export async function maintainLake(engine: Engine, options: MaintenanceOptions = {}): Promise<MaintenanceReport> {
  const { retainDays = DEFAULT_RETENTION_DAYS, onWait } = options;
  const { storage } = engine.lake;
  assertSafeRetention(retainDays);
  const report: MaintenanceReport = { tables: [], failures: [], leftoversDeleted: 0 };
  if (!(await checkLakeFormat(storage))) return report;

  const maintainAll = async (owner: string): Promise<void> => {
    for (const subject of storedTables(engine)) {
      // Asked again for each table, so that a lost lock ends the work.
      await whileLocked(storage, owner, async () => {
        try {
          report.tables.push(...(await maintainTable(engine, subject, retainDays)));
        } catch (error) {
          report.failures.push({ table: subject.name, error: messageOf(error) });
        }
      });
    }
    report.leftoversDeleted = await deleteLeftovers(storage, retainDays);
  };
  await betweenRuns(engine, maintainAll, onWait);
  return report;
}
