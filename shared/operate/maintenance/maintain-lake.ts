import { groupBy } from '../../base/batches.js';
import { messageOf } from '../../base/errors.js';
import type { Engine } from '../../catalog/engine.js';
import { takesInSource } from '../../catalog/models/keying.js';
import { DAY_MS } from '../../lake/delta/checkpoint.js';
import { checkLakeFormat } from '../../lake/lake-format.js';
import type { Storage } from '../../lake/storage/storage.js';
import { LockLostError, whileLocked } from '../../steps/run-lock.js';
import { STAGING } from '../../steps/staging.js';
import { setAsideName } from '../../transform/contest/set-aside.js';
import { betweenRuns } from './between-runs.js';
import { LOG_RETENTION_DAYS, checkpoint, cleanLog } from './clean-log.js';
import { compact } from './compact.js';
import { TimeBudget } from './time-budget.js';
import type { MaintenanceReport, TableUpkeep, UpkeepProgress } from './upkeep-report.js';
import { DEFAULT_RETENTION_DAYS, assertSafeRetention, vacuum } from './vacuum.js';

export type { MaintenanceReport, TableUpkeep };

export interface MaintenanceOptions {
  /** How long a replaced file is kept, and so how far back `restore` and `--as-of` reach. At least 1. */
  retainDays?: number;
  /** Called once if a run holds the lock. */
  onWait?: () => void;
}

/** The stored tables. None in a lake that has never been written. */
export async function tablesToMaintain({ catalog, lake }: Engine): Promise<string[]> {
  if (!(await checkLakeFormat(lake.storage))) return [];
  return [
    ...catalog.tables
      .filter(({ name, storedAs }) => storedAs === 'delta' && catalog.isInUse(name))
      .map(({ name }) => name),
    ...catalog.models.filter(takesInSource).map(({ name }) => setAsideName(name)),
  ];
}

async function maintainTable(
  engine: Engine,
  name: string,
  retainDays: number,
  budget: TimeBudget,
): Promise<TableUpkeep[]> {
  const table = engine.lake.table(name);
  // Vacuuming after another program's commit could delete the files that undoing it needs.
  if (!(await table.ownSnapshot())) return [];
  const model = engine.catalog.tables.find((each) => each.name === name)?.model;
  const compacted = await compact(table, {
    cluster: model?.header.cluster,
    indexed: model && engine.catalog.indexedColumns(model),
    budget,
    // A work unit takes whole files, so none may outgrow one.
    limits: { rows: engine.settings.engine.unitRows },
  });
  await checkpoint(table);
  const vacuumed = await vacuum(table, retainDays, budget);
  const upkeep = {
    table: name,
    filesCompacted: compacted.filesRemoved,
    filesWritten: compacted.filesAdded,
    filesVacuumed: vacuumed.files,
    bytesFreed: vacuumed.bytes,
    logFilesDeleted: await cleanLog(table, Math.max(LOG_RETENTION_DAYS, retainDays), budget),
  };
  return [upkeep];
}

/** Returns how many dead runs' staging folders it deleted. */
export async function deleteLeftovers(storage: Storage, retainDays = DEFAULT_RETENTION_DAYS): Promise<number> {
  const cutoff = Date.now() - retainDays * DAY_MS;
  const byRun = groupBy(await storage.list(STAGING), (file) => file.path.slice(STAGING.length + 1).split('/')[0]);
  const dead = [...byRun].filter(([, files]) => files.every((file) => file.modifiedAt < cutoff));
  for (const [run] of dead) await storage.deleteFolder(`${STAGING}/${run}`);
  return dead.length;
}

/** Maintains tables under the owner's lock, until the deadline passes or the lock is lost. Calling it again goes on. */
export async function maintainTables(
  engine: Engine,
  owner: string,
  names: readonly string[],
  { retainDays = DEFAULT_RETENTION_DAYS, deadline }: { retainDays?: number; deadline?: number } = {},
): Promise<UpkeepProgress> {
  const progress: UpkeepProgress = { tables: [], failures: [], unfinished: [] };
  const budget = new TimeBudget(deadline);
  for (const [i, table] of names.entries()) {
    const stopHere = (): UpkeepProgress => ({ ...progress, unfinished: names.slice(i) });
    if (i > 0 && budget.mustStop()) return stopHere();
    try {
      const work = (): Promise<TableUpkeep[]> => maintainTable(engine, table, retainDays, budget);
      progress.tables.push(...(await whileLocked(engine.lake.storage, owner, work)));
      if (budget.wasCutShort) return stopHere();
    } catch (error) {
      if (error instanceof LockLostError) return stopHere();
      progress.failures.push({ table, error: messageOf(error) });
    }
  }
  return progress;
}

/** Compacts, clusters, checkpoints and vacuums every table, and cleans its log. No table's rows change. */
export async function maintainLake(engine: Engine, options: MaintenanceOptions = {}): Promise<MaintenanceReport> {
  const { retainDays = DEFAULT_RETENTION_DAYS, onWait } = options;
  assertSafeRetention(retainDays);
  const names = await tablesToMaintain(engine);
  if (names.length === 0) return { tables: [], failures: [], leftoversDeleted: 0 };

  const maintainAll = async (owner: string): Promise<MaintenanceReport> => {
    const { tables, failures, unfinished } = await maintainTables(engine, owner, names, { retainDays });
    if (unfinished.length > 0) throw new LockLostError();
    return { tables, failures, leftoversDeleted: await deleteLeftovers(engine.lake.storage, retainDays) };
  };
  return betweenRuns(engine, maintainAll, onWait);
}
