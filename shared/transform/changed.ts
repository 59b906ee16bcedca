import type { Model } from '../catalog/models/model.js';
import { rowCount, scanSql } from '../lake/delta/scan.js';
import type { FileChanges, FileSet } from '../lake/delta/types.js';
import type { Session } from '../lake/sql/session.js';
import { identifier, identifiers, literal } from '../lake/sql/text.js';

/** An input, with the columns in which a change matters. */
export interface SeenInput extends FileSet {
  compared: string[];
}

/**
 * A model does not see the bookkeeping columns that it neither names nor stores. A reference file that is sent again
 * changes only those, and must not cost the whole history. In bronze they say how a row reads, and whether it counts.
 */
export function asSeenBy({ sql, header }: Model, stored: FileSet, input: FileSet): SeenInput {
  const named = JSON.stringify([sql, header, stored.columns]);
  const compared = input.columns
    .map(({ name }) => name)
    .filter((name) => input.root.startsWith('bronze/') || !name.startsWith('_') || named.includes(name));
  return { ...input, compared };
}

/** Defines `changed`: rows that came or went. One that was only copied to a new file is neither. */
export async function defineChanged(
  session: Session,
  fileSet: SeenInput,
  { added, removed }: FileChanges,
): Promise<void> {
  await session.defineView('added', await scanSql(session, { ...fileSet, files: added }));
  if (removed.length === 0) return session.defineView('changed', 'from added');
  await session.defineView('removed', await scanSql(session, { ...fileSet, files: removed }));
  const rowHash = `hash(${identifiers(fileSet.compared)})`;
  await session.defineView(
    'changed',
    `select * from (from added union all from removed)
     where ${rowHash} in (
       select row_hash
       from (select ${rowHash} as row_hash, 1 as sign from added union all select ${rowHash}, -1 from removed)
       group by row_hash having sum(sign) <> 0
     )`,
  );
}

/** A query for the values of a column, or of none, whose rows differ. It needs one pass, where `changed` needs three. */
export async function changedValuesSql(
  session: Session,
  fileSet: SeenInput,
  { added, removed }: FileChanges,
  column?: string,
): Promise<string> {
  const value = column ? identifier(column) : '0';
  const addedSql = await scanSql(session, { ...fileSet, files: added });
  if (removed.length === 0) return `select distinct ${value} from (${addedSql})`;
  // Hashed twice, since DuckDB's hashes of rows that swap a value can add up to the same sum.
  const rowHash = `hash(hash(${identifiers(fileSet.compared)}))::hugeint`;
  return `select value from (
      select ${value} as value, ${rowHash} as weight from (${addedSql})
      union all select ${value}, -${rowHash} from (${await scanSql(session, { ...fileSet, files: removed })})
    ) group by value having sum(weight) <> 0`;
}

/** The last answer for each table. File names are never used twice, so a question always has the same answer. */
const lastDays = new Map<string, { question: string; days: string[] }>();

/** As changedValuesSql, for a date. Days are few, and each table that follows this one asks for the same. */
export async function changedDaysSql(
  session: Session,
  fileSet: SeenInput,
  changes: FileChanges,
  column: string,
): Promise<string> {
  const paths = [changes.added, changes.removed].map((files) => files.map(({ path }) => path));
  const question = JSON.stringify([paths, fileSet.compared, column]);
  let answer = lastDays.get(fileSet.root);
  if (answer?.question !== question) {
    const changed = await changedValuesSql(session, fileSet, changes, column);
    answer = { question, days: await session.values<string>(`select day::varchar from (${changed}) given(day)`) };
    lastDays.set(fileSet.root, answer);
  }
  return `select unnest([${answer.days.map(literal).join(', ')}]::date[])`;
}

export async function hasSameRows(session: Session, fileSet: SeenInput, changes: FileChanges): Promise<boolean> {
  if (rowCount(changes.added) !== rowCount(changes.removed)) return false;
  return (await session.count(`(${await changedValuesSql(session, fileSet, changes)})`)) === 0;
}
