import { suggestion } from '../../base/words.js';
import { CHANGING_FUNCTIONS, ROW_FUNCTIONS, SET_FUNCTIONS, TABLE_FUNCTIONS } from './safe-functions.js';
import type { Session } from './session.js';
import { foldCase, parseSelect, usageOf, type SqlUsage, type SyntaxNode } from './syntax-tree.js';

const ROW_CONSTRUCTS = [
  ...['SELECT_NODE', 'EMPTY', 'BETWEEN', 'CASE', 'CAST', 'COLLATE', 'COLUMN_REF', 'COMPARISON', 'CONJUNCTION'],
  ...['CONSTANT', 'FUNCTION', 'LAMBDA', 'OPERATOR', 'TYPE'],
];
const QUERY_CONSTRUCTS = [
  ...ROW_CONSTRUCTS,
  ...['SET_OPERATION_NODE', 'RECURSIVE_CTE_NODE', 'CTE_NODE', 'BASE_TABLE', 'JOIN', 'SUBQUERY', 'TABLE_FUNCTION'],
  ...['EXPRESSION_LIST', 'PIVOT', 'STAR', 'WINDOW', 'POSITIONAL_REFERENCE'],
];

const CONSTRUCT_WORDS: Record<string, string> = {
  SHOW_REF: 'DESCRIBE, SHOW or SUMMARIZE',
  PARAMETER: 'a parameter',
  SUBQUERY: 'a subquery',
  WINDOW: 'a window',
  STAR: '* or COLUMNS',
  POSITIONAL_REFERENCE: 'a column by number',
};

const nameOf = (call: SyntaxNode): string => foldCase(call.function_name ?? '');
const unique = (texts: string[]): string[] => [...new Set(texts)];

function otherConstructs({ constructs }: SqlUsage, allowed: readonly string[]): string[] {
  return [...constructs].filter((each) => !allowed.includes(each)).map((each) => CONSTRUCT_WORDS[each] ?? each);
}

function unknownCalls({ calls }: SqlUsage, extra: readonly string[]): string[] {
  const known = [...ROW_FUNCTIONS, ...SET_FUNCTIONS, ...CHANGING_FUNCTIONS, ...extra];
  return unique(calls.map(nameOf))
    .filter((name) => !known.includes(name))
    .map((name) => `${name}() is not a function that it may call.${suggestion(name, known)}`);
}

export interface CheckedQuery {
  /** In lower case, such as `silver.shipments`. The caller must refuse any that it does not define: it may be a file. */
  tables: string[];
  /** Sentences. The SQL must not be run, or even described, unless there is none. */
  faults: string[];
  /** Changes with the query, but not with its spacing or comments. */
  shape?: number;
}

/** Checks that SQL is one SELECT which reads nothing but the tables that it names. */
export async function checkQuery(session: Session, sql: string): Promise<CheckedQuery> {
  const tree = await parseSelect(session, sql);
  if (typeof tree === 'string') return { tables: [], faults: [tree] };
  const usage = usageOf(tree);
  const readers = unique(usage.tableFunctions.map(nameOf)).filter((name) => !TABLE_FUNCTIONS.has(name));
  const faults = [
    ...[...readers.map((name) => `${name}()`), ...otherConstructs(usage, QUERY_CONSTRUCTS)].map(
      (what) => `It uses ${what}, but may read only the lake's tables.`,
    ),
    ...unknownCalls(usage, []),
  ];
  return { tables: usage.tables, faults, shape: tree.shape };
}

export interface CheckedExpression {
  /** As written. The caller must supply each, as DuckDB takes a missing "user" or "current_date" for a function. */
  columns: string[];
  /** Sentences. The SQL must not be run unless there is none. */
  faults: string[];
}

/**
 * Checks that SQL is one expression over one row: no subquery, aggregate, table, file, setting, clock or chance.
 * It may end in a comment, so nest it as `(${sql}\n)`. `functions` names the macros that the caller adds.
 */
export async function checkExpression(
  session: Session,
  sql: string,
  functions: readonly string[] = [],
): Promise<CheckedExpression> {
  // Parsing it bare too proves that it cannot close the brackets around it.
  const bare = await parseSelect(session, `select ${sql}\n`);
  const nested = `select (${sql}\n)`;
  const tree = await parseSelect(session, nested);
  if (typeof bare === 'string' && typeof tree === 'string') return { columns: [], faults: [tree] };
  if (typeof bare === 'string' || typeof tree === 'string' || bare.select_list?.length !== 1)
    return { columns: [], faults: ['It must be one expression.'] };

  const usage = usageOf(tree);
  const refusal = (what: string): string => `It uses ${what}, but may see only its own row.`;
  if (usage.constructs.has('SUBQUERY')) return { columns: [], faults: [refusal('a subquery')] };
  const columnName = (column: SyntaxNode): string => column.column_names?.[0] ?? '';
  const isQuoted = (column: SyntaxNode): boolean => Buffer.from(nested)[column.query_location ?? -1] === 0x22;
  const isClock = (column: SyntaxNode): boolean =>
    /^(current_(date|time|timestamp)|localtime(stamp)?)$/i.test(columnName(column)) && !isQuoted(column);
  // With one argument, age() counts from today.
  const seesMore = (call: SyntaxNode): boolean =>
    SET_FUNCTIONS.has(nameOf(call)) ||
    CHANGING_FUNCTIONS.has(nameOf(call)) ||
    (nameOf(call) === 'age' && call.children?.length !== 2);
  const refused = [
    ...otherConstructs(usage, ROW_CONSTRUCTS),
    ...usage.calls.filter(seesMore).map((call) => `${nameOf(call)}()`),
    ...usage.columns.filter(isClock).map(columnName),
  ];
  // In "Weight".trim() the column stands where a function's schema would.
  const chained = usage.calls.flatMap(({ schema }) => (schema && schema !== 'main' ? [schema] : []));
  return {
    columns: unique([...usage.columns.map(columnName), ...chained]),
    faults: [...unique(refused).map(refusal), ...unknownCalls(usage, functions)],
  };
}
