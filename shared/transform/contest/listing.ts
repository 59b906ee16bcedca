import { ROW_ID } from '../../catalog/sources/bronze.js';
import { scanSql } from '../../lake/delta/scan.js';
import type { DataFile, FileSet } from '../../lake/delta/types.js';
import { writeDataFiles } from '../../lake/delta/write-files.js';
import type { Session } from '../../lake/sql/session.js';
import { identifiers } from '../../lake/sql/text.js';
import { fileBatches } from '../../steps/file-batches.js';
import { stagedSql } from '../../steps/staging.js';
import { arrivedIn, type Subject } from './subject.js';

/** New files of the set-aside list. */
export interface Listed {
  listed: DataFile[];
  /** Rows by reason, but for those that were listed under it before. */
  rejections: Record<string, number>;
}

/** The query yields the list's columns and `is_new_reason`. */
export async function writeListed(session: Session, list: FileSet, sql: string): Promise<Listed> {
  const counts = await session.rows<{ reason: string | null; n: number }>(
    `select if(is_new_reason, _reject_reason, null) as reason, count(*) as n from (${sql}) group by all`,
  );
  if (counts.length === 0) return { listed: [], rejections: {} };
  const names = identifiers(list.columns.map(({ name }) => name));
  const { files } = await writeDataFiles(session, { ...list, sql: `select ${names} from (${sql})` });
  return {
    listed: files,
    rejections: Object.fromEntries(counts.flatMap(({ reason, n }) => (reason ? [[reason, n]] : []))),
  };
}

/** Rows that leave the table or the list: all of some arrivals, and those that staged files name. */
export interface Departures {
  arrivals: number[];
  staged: string[];
}

export async function remainingSql(
  session: Session,
  fileSet: FileSet,
  { arrivals, staged }: Departures,
): Promise<string> {
  const isAny = staged.length > 0 && fileSet.files.length > 0;
  const named = isAny ? `anti join (${await stagedSql(session, staged)}) using (${ROW_ID})` : '';
  return `from (${await scanSql(session, fileSet)}) ${named} where not ${arrivedIn(arrivals)}`;
}

/** Writes files of the list again, without the rows that leave. */
export async function relist({ engine }: Subject, stale: FileSet, departures: Departures): Promise<DataFile[]> {
  const written: DataFile[] = [];
  for (const files of fileBatches(stale.files)) {
    await engine.lake.database.withSession(async (session) => {
      const sql = await remainingSql(session, { ...stale, files }, departures);
      written.push(...(await writeDataFiles(session, { ...stale, sql })).files);
    });
  }
  return written;
}
