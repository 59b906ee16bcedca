import type { SystemTable } from '../catalog/models/system-tables.js';
import { scanSql } from '../lake/delta/scan.js';
import { filesHolding } from '../lake/delta/skipping.js';
import type { Snapshot } from '../lake/delta/types.js';
import { writeDataFiles } from '../lake/delta/write-files.js';
import { tableRoot, type Lake } from '../lake/lake.js';
import { identifier, rowsSql } from '../lake/sql/text.js';
import { OvertakenError } from './step.js';

/** Files below this many rows are folded into the next one, so that a log stays a few files. */
const SMALL_FILE_ROWS = 5000;

export interface SystemRows {
  rows: readonly object[];
  /** Stored rows with the same value in this column as a new row are dropped. */
  replaceBy?: string;
  progress?: Record<string, number>;
}

/** Adds rows to one of the engine's own tables, in one commit on `base`. */
export function writeSystemRows(
  lake: Lake,
  { name, columns }: SystemTable,
  base: Snapshot | undefined,
  { rows, replaceBy, progress }: SystemRows,
): Promise<void> {
  return lake.database.withSession(async (session) => {
    await session.defineTable('incoming', rowsSql(columns, rows));
    const stored = { root: tableRoot(name), columns, partitionBy: [], files: base?.files ?? [] };
    const key = replaceBy && identifier(replaceBy);
    const stale = replaceBy ? await filesHolding(session, stored, replaceBy, `select ${key} from incoming`) : [];
    const remove = stored.files.filter((file) => file.rows < SMALL_FILE_ROWS || stale.includes(file));
    const kept = `from (${await scanSql(session, { ...stored, files: remove })})${key ? ` anti join incoming using (${key})` : ''}`;
    const { files } = await writeDataFiles(session, { ...stored, sql: `${kept} union all from incoming` });
    const change = { operation: 'WRITE', columns, partitionBy: [], add: files, remove, progress };
    if ((await lake.table(name).commit(base, change)).outcome === 'conflicted') throw new OvertakenError(name);
  });
}
