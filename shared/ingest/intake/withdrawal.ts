import type { Engine } from '../../catalog/engine.js';
import { MARKED, withdrawnKey } from '../../catalog/sources/arrival-marks.js';
import { BRONZE_PARTITION, bronzeColumns, mayHoldArrival } from '../../catalog/sources/bronze.js';
import { scanSql } from '../../lake/delta/scan.js';
import type { DataFile, Snapshot, TableChange } from '../../lake/delta/types.js';
import { writeDataFiles } from '../../lake/delta/write-files.js';
import { tableRoot } from '../../lake/lake.js';
import { fileBatches, withoutFiles } from '../../steps/file-batches.js';
import { NO_PROGRESS } from '../../steps/freshness.js';
import { queryLog, type LogEntry } from './file-log.js';

/** A commit for a bronze table that does nothing yet, but to add the columns that its source has gained. */
export function blankChange({ catalog }: Engine, source: string, base: Snapshot | undefined): TableChange {
  const columns = [...(base?.columns ?? []), ...bronzeColumns(catalog.source(source))];
  return {
    operation: 'WRITE',
    columns: [...new Map(columns.map((column) => [column.name, column])).values()],
    partitionBy: [BRONZE_PARTITION],
    add: [],
    remove: [],
    progress: {},
  };
}

/** A query over `held` for what is to become of some rows. The arrivals are those that it can alter. */
export interface Revision {
  arrivals: readonly number[];
  sql: string;
}

const listed = (arrivals: readonly number[]): string => `_arrival in (${arrivals.join(', ')})`;

export const dropping = (arrivals: readonly number[]): Revision => ({
  arrivals,
  sql: `from held where not ${listed(arrivals)}`,
});

/**
 * Adds to a change the rewriting of those of these files that may hold the arrivals. The files may be the table's, or
 * the change's own. Silver follows any such change by itself, and settles only the keys of those arrivals again.
 */
export async function revise(
  { lake }: Engine,
  source: string,
  change: TableChange,
  among: readonly DataFile[],
  { arrivals, sql }: Revision,
): Promise<TableChange> {
  const stale = among.filter((file) => arrivals.some((arrival) => mayHoldArrival(file, arrival)));
  const layout = { root: tableRoot(`bronze.${source}`), columns: change.columns, partitionBy: change.partitionBy };
  const written: DataFile[] = [];
  for (const files of fileBatches(stale)) {
    await lake.database.withSession(async (session) => {
      await session.defineView('held', await scanSql(session, { ...layout, files }));
      written.push(...(await writeDataFiles(session, { ...layout, sql })).files);
    });
  }
  return {
    ...change,
    add: [...withoutFiles(change.add, stale), ...written],
    remove: [...change.remove, ...withoutFiles(stale, change.add)],
  };
}

/** Adds to a change the marking of these arrivals' rows as withdrawn, or as not. */
export async function markWithdrawn(
  engine: Engine,
  source: string,
  change: TableChange,
  arrivals: readonly number[],
  isWithdrawn: boolean,
): Promise<TableChange> {
  const base = await engine.lake.table(`bronze.${source}`).snapshot();
  const files = [...withoutFiles(base?.files ?? [], change.remove), ...change.add];
  const sql = `select * replace (if(${listed(arrivals)}, ${isWithdrawn ? 'true' : 'null'}, _withdrawn) as _withdrawn) from held`;
  const marks = arrivals.map((arrival) => [withdrawnKey(arrival), isWithdrawn ? MARKED : NO_PROGRESS] as const);
  const revised = await revise(engine, source, change, files, { arrivals, sql });
  return { ...revised, progress: { ...change.progress, ...Object.fromEntries(marks) } };
}

/** New entries replace all of their arrival's, so these come with those of the other sources that their files fed. */
export async function withSiblings(engine: Engine, entries: readonly LogEntry[]): Promise<LogEntry[]> {
  if (entries.length === 0) return [];
  const logged = await queryLog<LogEntry>(
    engine,
    `from file_log where arrival in (${entries.map(({ arrival }) => arrival).join(', ')})`,
  );
  const isAmong = (entry: LogEntry): boolean =>
    entries.some(({ arrival, source }) => arrival === entry.arrival && source === entry.source);
  return [...entries, ...logged.filter((entry) => !isAmong(entry))];
}
