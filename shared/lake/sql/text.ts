export type SqlValue = string | number | boolean | null | undefined;

export function literal(value: SqlValue): string {
  if (value === null || value === undefined) return 'null';
  if (typeof value !== 'string') return String(value);
  // A NUL would end the statement early.
  const parts = value.split('\0').map((part) => `'${part.replaceAll("'", "''")}'`);
  return parts.length === 1 ? parts.join('') : `(${parts.join(' || chr(0) || ')})`;
}

export function identifier(name: string): string {
  return `"${name.replaceAll('"', '""')}"`;
}

export function identifiers(names: readonly string[]): string {
  return names.map(identifier).join(', ');
}

/** A list of local paths for read_parquet or read_csv, which would otherwise expand wildcards in them. */
export function pathList(paths: readonly string[]): string {
  return `[${paths.map((path) => literal(path.replace(/[[*?]/g, '[$&]'))).join(', ')}]`;
}

/** Reads local Parquet files as they are. By default DuckDB takes any `key=value` folder in a path for a column. */
export function readParquet(paths: readonly string[]): string {
  return `read_parquet(${pathList(paths)}, hive_partitioning = false)`;
}

export interface Column {
  name: string;
  /** As DuckDB's DESCRIBE spells it, such as `DECIMAL(18,2)` or `TIMESTAMP WITH TIME ZONE`. */
  type: string;
}

export const INSTANT = 'TIMESTAMP WITH TIME ZONE';

export function emptyRelationSql(columns: readonly Column[]): string {
  return `select ${columns.map(({ name, type }) => `null::${type} as ${identifier(name)}`).join(', ')} where false`;
}

/** A query that yields these objects as typed rows. For bookkeeping, not for bulk data. */
export function rowsSql(columns: readonly Column[], rows: readonly object[]): string {
  if (rows.length === 0) return emptyRelationSql(columns);
  const shape = JSON.stringify([Object.fromEntries(columns.map(({ name, type }) => [name, type]))]);
  const complete = rows.map((row) => Object.fromEntries(columns.map(({ name }) => [name, Reflect.get(row, name)])));
  const json = JSON.stringify(complete, (_key, value: unknown) =>
    // A lone surrogate is not valid JSON to DuckDB.
    typeof value === 'string' ? Buffer.from(value).toString() : (value ?? null),
  );
  return `select unnest(from_json_strict(${literal(json)}, ${literal(shape)}), max_depth := 2)`;
}
