import { messageOf } from '../../base/errors.js';
import { suggestion } from '../../base/words.js';
import { checkQuery } from '../../lake/sql/check-sql.js';
import type { Session } from '../../lake/sql/session.js';
import type { Column } from '../../lake/sql/text.js';

const UNKNOWN_COLUMN = /(?:Referenced column|does not have a column named|^Binder Error: Column) "([^"]+)"/;
const MAX_PROBLEMS = 10;

export interface Bound {
  columns?: Column[];
  problems: string[];
}

/** DuckDB's message without its excerpt of the query, which shows our wrapping and not the file. */
export function briefly(error: unknown): string {
  const [text = ''] = messageOf(error).split(/\n\s*(?:LINE \d+:|Candidate functions:)/);
  return text
    .replace(/^\w+ Error: /, '')
    .replace(/\s+/g, ' ')
    .trim();
}

/** The columns of a checked query, or why it has none. `known` are the columns of what it reads. */
export async function bindQuery(session: Session, sql: string, known: readonly string[]): Promise<Bound> {
  const problems: string[] = [];
  // DuckDB stops at the first unknown column, so each is replaced by null in turn to find the next.
  for (let text = sql; problems.length < MAX_PROBLEMS;) {
    try {
      const columns = await session.describe(text);
      return problems.length === 0 ? { columns, problems } : { problems };
    } catch (error) {
      const [, name] = UNKNOWN_COLUMN.exec(messageOf(error)) ?? [];
      if (name === undefined || known.includes(name))
        return { problems: problems.length > 0 ? problems : [briefly(error)] };
      const offered = [...(/Candidate bindings.*/.exec(messageOf(error))?.[0] ?? '').matchAll(/(\w+)"/g)];
      problems.push(
        `There is no column "${name}".${suggestion(name, [...new Set([...known, ...offered.map(([, each = '']) => each)])])}`,
      );
      if (!/^\w+$/.test(name)) break;
      const next = text.replace(new RegExp(`(\\w+\\.)?("${name}"|\\b${name}\\b)`, 'g'), 'null');
      const [before, after] = [await checkQuery(session, text), await checkQuery(session, next)];
      if (next === text || after.faults.length > 0 || after.tables.join() !== before.tables.join()) break;
      text = next;
    }
  }
  return { problems };
}
