import { fingerprint } from '../../base/hash.js';
import type { Session } from './session.js';

/** The parts of DuckDB's syntax tree that matter here. */
export interface SyntaxNode {
  /** Only an expression has one. */
  class?: string;
  type?: unknown;
  query_location?: number;
  catalog_name?: string;
  schema_name?: string;
  table_name?: string;
  column_names?: string[];
  function_name?: string;
  schema?: string;
  function?: SyntaxNode;
  children?: SyntaxNode[];
  select_list?: SyntaxNode[];
  cte_map?: { map: { key: string; value: SyntaxNode }[] };
  cte_name?: string;
  right?: SyntaxNode;
  lhs?: SyntaxNode;
  expr?: SyntaxNode;
}

/** What a statement names, wherever in it. */
export interface SqlUsage {
  /** In lower case, as qualified as they were written. The query's own WITH names are left out. */
  tables: string[];
  tableFunctions: SyntaxNode[];
  /** Calls of other functions, operators included. */
  calls: SyntaxNode[];
  /** A lambda's parameters are left out. */
  columns: SyntaxNode[];
  /** The class of every expression, and the type of every query and of everything in a FROM clause. */
  constructs: Set<string>;
}

export interface ParsedSelect extends SyntaxNode {
  /** The same for two texts that differ only in spacing and comments. */
  shape: number;
}

interface Serialized {
  error: boolean;
  error_type?: string;
  error_message?: string;
  statements: { node: SyntaxNode }[];
}

/** As DuckDB compares names: it folds no letter outside ASCII. */
export function foldCase(name: string): string {
  return name.replace(/[A-Z]/g, (letter) => letter.toLowerCase());
}

/** The tree of a single SELECT, or why the text is not one. Nothing is bound or run. */
export async function parseSelect(session: Session, sql: string): Promise<ParsedSelect | string> {
  // DuckDB would run only the text before it.
  if (sql.includes('\0')) return 'It holds a NUL character.';
  const [row] = await session.rows<{ tree: string }>('select json_serialize_sql($1::varchar) as tree', [sql]);
  // DuckDB writes a number too large for a double as a bare word.
  const json = row?.tree.replace(/"value":-?Infinity\}/g, '"value":null}') ?? '';
  const { error, error_type: kind, error_message: message, statements } = JSON.parse(json) as Serialized;
  if (error && kind === 'parser') return `It is not valid SQL: ${message}.`;
  if (error && /\bpivot\b/i.test(sql)) return 'It must be one SELECT, and a PIVOT must list its values with IN (…).';
  const tree = !error && statements.length === 1 && statements[0]?.node;
  return tree ? { ...tree, shape: fingerprint(json.replace(/"query_location":\d+/g, '')) } : 'It must be one SELECT.';
}

const TAKES_LAMBDA = /^((list|array)_)?(transform|apply|filter|reduce)$/;
const HOLDS_RELATION = new Set(['node', 'from_table', 'left', 'right', 'source', 'children']);

interface Scope {
  tables: readonly string[];
  parameters: readonly string[];
}

function parametersOf({ column_names: names = [], children = [] }: SyntaxNode): string[] {
  return [...names.map(foldCase), ...children.flatMap(parametersOf)];
}

export function usageOf(tree: SyntaxNode): SqlUsage {
  const usage: SqlUsage = { tables: [], tableFunctions: [], calls: [], columns: [], constructs: new Set() };

  function note(node: SyntaxNode, scope: Scope, key: string): void {
    const construct = node.class ?? (HOLDS_RELATION.has(key) ? node.type : undefined);
    if (typeof construct === 'string') usage.constructs.add(construct);
    if (node.type === 'BASE_TABLE') {
      const parts = [node.catalog_name, node.schema_name, node.table_name].filter(Boolean);
      const name = foldCase(parts.join('.'));
      const isOwn = parts.length === 1 && scope.tables.includes(name);
      // One quoted name with a dot in it is a file to DuckDB, and must not pass for a schema and its table.
      const shown = parts.some((part) => part?.includes('.')) ? `'${name}'` : name;
      if (!isOwn && !usage.tables.includes(shown)) usage.tables.push(shown);
    }
    if (node.function_name !== undefined) (key === 'function' ? usage.tableFunctions : usage.calls).push(node);
    const [first = ''] = node.column_names ?? [];
    if (node.class === 'COLUMN_REF' && !scope.parameters.includes(foldCase(first))) usage.columns.push(node);
  }

  function visit(branch: unknown, outer: Scope, key: string, parent: SyntaxNode): void {
    if (typeof branch !== 'object' || branch === null) return;
    if (Array.isArray(branch)) return branch.forEach((each) => visit(each, outer, key, parent));
    const node = branch as SyntaxNode;
    let scope = outer;
    // A WITH name is known only after its definition. Anywhere else DuckDB would look for a file of that name.
    for (const { key: name, value } of node.cte_map?.map ?? []) {
      visit(value, scope, 'value', node);
      scope = { ...scope, tables: [...scope.tables, foldCase(name)] };
    }
    if (key === 'right' && parent.type === 'RECURSIVE_CTE_NODE')
      scope = { ...scope, tables: [...scope.tables, foldCase(parent.cte_name ?? '')] };
    // Outside such a call the arrow is JSON's, and its left side a column.
    if (node.class === 'LAMBDA' && node.lhs && TAKES_LAMBDA.test(parent.function_name ?? ''))
      scope = { ...scope, parameters: [...scope.parameters, ...parametersOf(node.lhs)] };
    note(node, scope, key);
    for (const [name, child] of Object.entries(node)) if (name !== 'cte_map') visit(child, scope, name, node);
  }

  visit(tree, { tables: [], parameters: [] }, 'node', {});
  return usage;
}
