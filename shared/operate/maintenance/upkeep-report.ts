import { groupBy, sum } from '../../base/batches.js';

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

/** Upkeep so far, with the tables that it has not got through. */
export interface UpkeepProgress extends Omit<MaintenanceReport, 'leftoversDeleted'> {
  unfinished: string[];
}

/** Adds up a table's turns. */
export function combineUpkeep(turns: readonly TableUpkeep[]): TableUpkeep[] {
  return [...groupBy(turns, ({ table }) => table)].map(([table, own]) => ({
    table,
    filesCompacted: sum(own.map((turn) => turn.filesCompacted)),
    filesWritten: sum(own.map((turn) => turn.filesWritten)),
    filesVacuumed: sum(own.map((turn) => turn.filesVacuumed)),
    bytesFreed: sum(own.map((turn) => turn.bytesFreed)),
    logFilesDeleted: sum(own.map((turn) => turn.logFilesDeleted)),
  }));
}
