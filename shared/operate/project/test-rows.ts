import { suggestion } from '../../base/words.js';
import type { Session } from '../../lake/sql/session.js';
import { identifier, literal, rowsSql, type Column } from '../../lake/sql/text.js';
import type { WrittenRow } from './test-files.js';

const isExact = (type: string): boolean => /INT(EGER)?$|^DECIMAL\(\d+,\d+\)$/.test(type);
const isFloat = (type: string): boolean => type === 'DOUBLE' || type === 'FLOAT';

/** Wide enough that an expected 10.5 is not rounded to meet an actual 11. */
const widened = (type: string): string => (isExact(type) ? 'DECIMAL(38,12)' : isFloat(type) ? 'DOUBLE' : type);

function textSql(names: readonly string[], rows: readonly WrittenRow[]): string {
  const columns = [{ name: ' row', type: 'BIGINT' }, ...names.map((name) => ({ name, type: 'VARCHAR' }))];
  return rowsSql(
    columns,
    rows.map((row, i) => Object.assign(Object.create(null), row, { ' row': i + 1 })),
  );
}

export function namesIn(rows: readonly WrittenRow[]): string[] {
  return [...new Set(rows.flatMap((row) => Object.keys(row)))];
}

/** Columns that the table lacks, and values that their column cannot hold. */
export async function rowProblems(
  session: Session,
  columns: readonly Column[],
  rows: readonly WrittenRow[],
): Promise<string[]> {
  const problems: string[] = [];
  for (const name of namesIn(rows)) {
    const type = columns.find((column) => column.name === name)?.type;
    if (!type) {
      problems.push(
        `There is no column "${name}".${suggestion(
          name,
          columns.map((column) => column.name),
        )}`,
      );
      continue;
    }
    const value = identifier(name);
    const unfit = await session.values<string>(
      `select ${value} from (${textSql([name], rows)}) where ${value} is not null and try_cast(${value} as ${type}) is null`,
    );
    problems.push(...unfit.map((each) => `"${each}" is no ${type}, which ${name} is.`));
  }
  return problems;
}

/** Written rows as a table. They count as one file, in their order. */
export function givenSql(columns: readonly Column[], rows: readonly WrittenRow[]): string {
  const provenance: Record<string, string> = { _source_file: literal('test'), _arrival: '1', _source_row: '" row"' };
  const values = columns.map(({ name, type }) => {
    const otherwise = name.startsWith('_unreadable_')
      ? 'false'
      : Object.hasOwn(provenance, name)
        ? provenance[name]
        : 'null';
    return `coalesce(${identifier(name)}::${type}, ${otherwise}) as ${identifier(name)}`;
  });
  return `select ${values.join(', ')} from (${textSql(
    columns.map(({ name }) => name),
    rows,
  )})`;
}

/** Each value as a text that is the same for equal values. Doubles agree to ten digits. */
async function comparable(session: Session, columns: readonly Column[], sql: string): Promise<WrittenRow[]> {
  const texts = columns.map(
    ({ name, type }) => `${identifier(name)}::${widened(type)}::varchar as ${identifier(name)}`,
  );
  const rows = await session.rows<WrittenRow>(`select ${['null as " row"', ...texts].join(', ')} from (${sql})`);
  const tidy = (text: string, type: string): string => {
    if (isFloat(type)) return Number.isFinite(Number(text)) ? String(Number(Number(text).toPrecision(10))) : text;
    return isExact(type) ? text.replace(/\.?0*$/, '') : text;
  };
  return rows.map((row) =>
    Object.fromEntries(
      columns.map(({ name, type }) => [name, row[name] ? tidy(row[name], type) : (row[name] ?? null)]),
    ),
  );
}

export interface Difference {
  columns: string[];
  /** Expected, but not among the model's rows. */
  missing: WrittenRow[];
  unexpected: WrittenRow[];
}

/** Pairs expected rows with those of `relation`, in any order. Each is judged on the columns that it names. */
export async function differenceOf(
  session: Session,
  relation: string,
  all: readonly Column[],
  written: readonly WrittenRow[],
): Promise<Difference> {
  const named = namesIn(written);
  const columns = named.length > 0 ? named.flatMap((name) => all.filter((column) => column.name === name)) : all;
  const names = columns.map(({ name }) => name);
  const actual = await comparable(session, columns, `from ${relation} order by all`);
  const expected = await comparable(session, columns, textSql(names, written));
  const partners = new Map<number, number>();
  // A row that names few columns may have to give up its partner to one that names more.
  const pair = (e: number, tried: Set<number>): boolean =>
    actual.some((row, a) => {
      if (tried.has(a) || Object.keys(written[e] ?? {}).some((name) => row[name] !== expected[e]?.[name])) return false;
      tried.add(a);
      const rival = partners.get(a);
      if (rival !== undefined && !pair(rival, tried)) return false;
      partners.set(a, e);
      return true;
    });
  const missing = written.filter((_row, e) => !pair(e, new Set()));
  return { columns: names, missing, unexpected: actual.filter((_row, a) => !partners.has(a)) };
}
