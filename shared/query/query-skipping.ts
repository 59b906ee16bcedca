import { boundsSql, pickFiles } from '../lake/delta/file-bounds.js';
import type { FileSet } from '../lake/delta/types.js';
import type { Session } from '../lake/sql/session.js';
import { literal, type Column } from '../lake/sql/text.js';

/** The parts of DuckDB's parse tree that matter here. */
interface Node {
  type?: string;
  schema_name?: string;
  table_name?: string;
  column_name_alias?: string[];
  column_names?: string[];
  sample?: unknown;
  from_table?: Node;
  where_clause?: Node | null;
  children?: Node[];
  child?: Node;
  left?: Node;
  right?: Node;
  input?: Node;
  lower?: Node;
  upper?: Node;
  cast_type?: { id: string };
  value?: { type: { id: string }; value?: string | number };
}

/** What a file's bounds must satisfy for `column <operator> value` to hold in some row. */
const MAY_MATCH: Record<string, (value: string) => string> = {
  COMPARE_EQUAL: (value) => `${value} between low and high`,
  COMPARE_LESSTHAN: (value) => `low < ${value}`,
  COMPARE_LESSTHANOREQUALTO: (value) => `low <= ${value}`,
  COMPARE_GREATERTHAN: (value) => `high > ${value}`,
  COMPARE_GREATERTHANOREQUALTO: (value) => `high >= ${value}`,
};

function selectsFrom(tree: unknown, table: string): Node[] {
  if (typeof tree !== 'object' || tree === null) return [];
  const { from_table: from, sample } = tree as Node;
  const isPlain = from?.type === 'BASE_TABLE' && !from.sample && !sample && !from.column_name_alias?.length;
  const own = isPlain && `${from.schema_name}.${from.table_name}`.toLowerCase() === table ? [tree as Node] : [];
  return [...own, ...Object.values(tree).flatMap((branch) => selectsFrom(branch, table))];
}

function conjuncts(node: Node | null | undefined): Node[] {
  if (node?.type === 'CONJUNCTION_AND') return node.children?.flatMap(conjuncts) ?? [];
  if (node?.type !== 'COMPARE_BETWEEN') return node ? [node] : [];
  return [
    { type: 'COMPARE_GREATERTHANOREQUALTO', left: node.input, right: node.lower },
    { type: 'COMPARE_LESSTHANOREQUALTO', left: node.input, right: node.upper },
  ];
}

/** Only a constant that DuckDB is sure to compare in the column's own type. */
function constantFor({ type }: Column, node: Node | undefined): string | undefined {
  const isDateCast = type === 'DATE' && node?.type === 'OPERATOR_CAST' && node.cast_type?.id === 'DATE';
  const constant = isDateCast ? node.child : node;
  if (constant?.type !== 'VALUE_CONSTANT' || !constant.value) return undefined;
  const fitting = { VARCHAR: ['VARCHAR', 'DATE'], INTEGER: ['INTEGER', 'BIGINT'] }[constant.value.type.id];
  return fitting?.includes(type) ? `try_cast(${literal(constant.value.value)} as ${type})` : undefined;
}

/**
 * The files that a query can need of a table that it names exactly once. DuckDB would skip the others too, but only
 * after a remote lake had downloaded them.
 */
export async function filesForQuery(session: Session, sql: string, table: string, fileSet: FileSet): Promise<FileSet> {
  if (fileSet.files.length <= 1) return fileSet;
  const [tree = '{}'] = await session.values<string>(`select json_serialize_sql(${literal(sql)}::varchar)`);
  let { files } = fileSet;
  for (const { type = '', left, right } of conjuncts(selectsFrom(JSON.parse(tree), table)[0]?.where_clause)) {
    // A qualified name may belong to an outer query.
    const name = left?.type === 'COLUMN_REF' && left.column_names?.length === 1 && left.column_names[0]?.toLowerCase();
    const column = fileSet.columns.find((each) => each.name === name);
    const value = column && constantFor(column, right);
    const condition = value && MAY_MATCH[type]?.(value);
    if (!column || !condition) continue;
    const bounds = boundsSql(files, column.name, column.type);
    files = await pickFiles(
      session,
      files,
      `select position from (${bounds}) where coalesce(${condition}, true) order by 1`,
    );
  }
  return { ...fileSet, files };
}
