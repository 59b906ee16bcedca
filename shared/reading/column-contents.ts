import type { SourceColumn } from '../catalog/sources/source.js';
import { isEmptyIn } from '../lake/delta/scan.js';
import type { DataFile } from '../lake/delta/types.js';
import type { Session } from '../lake/sql/session.js';

/*
 * Most of the SQL that types a row is for spellings that most files never use, and planning it takes longer than
 * running it on a small file. So it is left out where a column is known to do without.
 */

/** `plain`: the cheap reading serves every value. */
export type Content = 'empty' | 'plain' | 'any';

/** What a caller knows of the bronze rows to type. */
export interface KnownRows {
  /** Every row is from one of these. */
  files: readonly DataFile[];
  /** At most. */
  count: number;
}

/** Beyond this, looking at the rows costs more than planning does. */
const MAX_PROBED_ROWS = 30_000;

export interface ColumnText {
  column: SourceColumn;
  /** SQL over a bronze row, and whether that is just the stored text. */
  text: string;
  isAsStored: boolean;
  /** SQL for whether the cheap reading serves a value. */
  isPlain: (value: string) => string;
}

export async function contentsOf(
  session: Session,
  bronzeSql: string,
  columns: readonly ColumnText[],
  known: KnownRows | undefined,
): Promise<Content[]> {
  const stated = columns.map(({ column, isAsStored }): Content =>
    known && isAsStored && isEmptyIn(known.files, column.name) ? 'empty' : 'any',
  );
  const probed = columns.filter(({ column }, i) => stated[i] === 'any' && column.type !== 'text');
  if (!known || known.count > MAX_PROBED_ROWS || probed.length === 0) return stated;

  const [found = []] = await session.values<(boolean | null)[]>(
    `select [${probed.map(({ isPlain }, i) => `bool_and(${isPlain(`text${i}`)})`).join(', ')}]
     from (select _reading, ${probed.map(({ text }, i) => `${text} as text${i}`).join(', ')} from (${bronzeSql}\n))`,
  );
  return columns.map((column, i) => (found[probed.indexOf(column)] ? 'plain' : (stated[i] ?? 'any')));
}
