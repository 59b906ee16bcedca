import { suggestion } from '../../base/words.js';
import { checkQuery, type CheckedQuery } from '../../lake/sql/check-sql.js';
import type { Session } from '../../lake/sql/session.js';
import { parseSelect } from '../../lake/sql/syntax-tree.js';
import { tableBehind } from '../models/model.js';

const LAST_SEMICOLON = /;(?:\s|--[^\n]*\n)*$/;

export interface ProjectQuery extends CheckedQuery {
  /** Fit to be nested in brackets. */
  sql: string;
}

/** Every piece of a project's SQL passes through here before anything binds or runs it. */
export async function parseQuery(session: Session, written: string): Promise<ProjectQuery> {
  // The line break ends a trailing comment.
  const whole = `${written.trim()}\n`;
  const cut = whole.replace(LAST_SEMICOLON, '\n');
  const sql = cut !== whole && typeof (await parseSelect(session, cut)) !== 'string' ? cut : whole;
  return { sql, ...(await checkQuery(session, sql)) };
}

/** The engine finds the tables of a page, an alert or a `touches` in its text, however the query spells them. */
export function namingTables({ sql, tables }: ProjectQuery): string {
  return `${sql}-- ${tables.join(' ')}\n`;
}

export const isTyped = (relation: string): boolean => tableBehind(relation) !== relation;

/** What is wrong with reading these. `known` has every relation that may be read here. */
export function unknownTables(tables: readonly string[], known: ReadonlySet<string>): string[] {
  return tables
    .filter((name) => !known.has(name))
    .map((name) => {
      if (name.startsWith("'")) return `It reads the file ${name}, but may read only the lake's tables.`;
      if (isTyped(name) && known.has(tableBehind(name)))
        return `Only a stored model can read ${name}. Read its silver table.`;
      const bare = name.split('.').at(-1);
      const meant = ['gold', 'silver', 'ops', 'bronze']
        .map((layer) => `${layer}.${bare}`)
        .find((each) => known.has(each));
      return `There is no table "${name}".${meant ? ` Did you mean "${meant}"?` : suggestion(name, [...known])}`;
    });
}
