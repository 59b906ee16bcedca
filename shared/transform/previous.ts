import { PermanentError } from '../base/errors.js';
import { fingerprint } from '../base/hash.js';
import { scanSql } from '../lake/delta/scan.js';
import type { Snapshot } from '../lake/delta/types.js';
import type { Session } from '../lake/sql/session.js';
import { emptyRelationSql, identifiers, type Column } from '../lake/sql/text.js';
import { MissingFileError } from '../lake/storage/storage.js';

/** Equal for the same rows in any order. */
export async function contentHash(session: Session, relation: string, columns: Column[]): Promise<number> {
  const rowHash = `hash(${identifiers(columns.map(({ name }) => name))})`;
  return fingerprint([columns, await session.rows(`select count(*), sum(${rowHash})::varchar from ${relation}`)]);
}

/**
 * Loads a table's last version as the relation `previous`. A rebuild is the cure for a damaged table, so it goes on
 * without one that cannot be read, and gets false.
 */
export async function definePrevious(
  session: Session,
  base: Snapshot | undefined,
  columns: Column[],
  isRebuild: boolean,
): Promise<boolean> {
  try {
    await session.defineTable('previous', base ? await scanSql(session, base) : emptyRelationSql(columns));
    return true;
  } catch (error) {
    if (!isRebuild || !(error instanceof MissingFileError || error instanceof PermanentError)) throw error;
    await session.defineTable('previous', emptyRelationSql(columns));
    return false;
  }
}
