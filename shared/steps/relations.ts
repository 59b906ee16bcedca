import type { Catalog, CatalogTable } from '../catalog/catalog.js';
import type { Engine } from '../catalog/engine.js';
import { dimensionColumns } from '../catalog/models/dimension.js';
import { keyingOf, sourceOf, tableColumns, takesInSource } from '../catalog/models/keying.js';
import { tableBehind } from '../catalog/models/model.js';
import { holdsWithdrawn } from '../catalog/sources/bronze.js';
import type { Source } from '../catalog/sources/source.js';
import { rowCount, scanSql } from '../lake/delta/scan.js';
import type { FileSet, Snapshot } from '../lake/delta/types.js';
import { tableRoot } from '../lake/lake.js';
import type { Session } from '../lake/sql/session.js';
import { emptyRelationSql, identifier, rowsSql, type Column } from '../lake/sql/text.js';
import type { KnownRows } from '../reading/column-contents.js';
import { typedRowsSql } from '../reading/typed-rows.js';

/** Files of a table, and optionally a condition on their rows. */
export interface Binding extends FileSet {
  where?: string;
  /** Files of its set-aside list, whose kept rows count too. */
  kept?: FileSet;
  /** Erased keys that count too, as rows that have nothing else. */
  bareKeys?: Record<string, string | null>[];
  /** Inputs from which its own query computes it anew. */
  recomputed?: Bindings;
}

/** Up to here, typing every column once costs less than planning the typing again for each statement. */
const MAX_ROWS_TYPED_AHEAD = 10_000;

export type Bindings = Record<string, Binding>;

/** The columns that a model may follow to the file they came from, as `_arrival_of_<column>`. */
function tracedColumns({ tables }: Catalog, { name, columns }: Source): string[] {
  const readers = tables.flatMap(({ inputs, model }) => (model && inputs.includes(`bronze.${name}`) ? [model] : []));
  return columns
    .map((column) => `_arrival_of_${column.name}`)
    .filter((traced) => readers.some(({ sql }) => sql.includes(traced)));
}

/** Bronze rows as `received.<source>` shows them. */
export async function typedSourceSql(
  { catalog }: Engine,
  session: Session,
  name: string,
  bronzeSql: string,
  known?: KnownRows,
): Promise<string> {
  const source = catalog.source(name);
  const typed = await typedRowsSql(session, source, bronzeSql, known);
  const traced = tracedColumns(catalog, source).map((column) => `_arrival as ${identifier(column)}`);
  return traced.length > 0 ? `select *, ${traced.join(', ')} from (${typed})` : typed;
}

async function boundRowsSql(session: Session, binding: Binding): Promise<string> {
  const bare = binding.bareKeys ? ` union all ${rowsSql(binding.columns, binding.bareKeys)}` : '';
  const stored = (await scanSql(session, binding)) + bare;
  if (binding.files.some(holdsWithdrawn)) return `from (${stored}) where _withdrawn is null`;
  if (!binding.kept) return stored;
  const values = binding.columns.map(({ type }, i) => `(_kept->>${i})::${type}`);
  return `${stored} union all select ${values.join(', ')} from (${await scanSql(session, binding.kept)}) where _kept is not null`;
}

/**
 * Defines each relation, such as `source.shipments` or `gold.dim_date`, over the given files of its table.
 * A view must come after what it reads.
 */
export async function bindRelations(
  engine: Engine,
  session: Session,
  relations: readonly string[],
  bindings: Bindings,
): Promise<void> {
  // These come first, since they bind their own inputs.
  const recomputed = relations.filter((relation) => bindings[relation]?.recomputed);
  for (const relation of recomputed) {
    const { inputs, model } = engine.catalog.table(relation);
    await bindRelations(
      engine,
      session,
      model?.reads.filter((each) => inputs.includes(tableBehind(each))) ?? [],
      bindings[relation]?.recomputed ?? {},
    );
    await session.defineTable(`recomputed.${relation.replace('.', '_')}`, model?.sql ?? '');
    await session.defineView(relation, `from recomputed.${relation.replace('.', '_')}`);
  }
  for (const relation of relations.filter((each) => !recomputed.includes(each))) {
    const table = tableBehind(relation);
    const { storedAs, model } = engine.catalog.table(table);
    if (storedAs === 'view' && model) {
      await session.defineView(relation, model.sql);
      continue;
    }
    const binding = bindings[table];
    if (!binding) throw new Error(`No files were chosen for ${table}.`);
    let sql = await boundRowsSql(session, binding);
    if (relation !== table) {
      const known = { files: binding.files, count: rowCount(binding.files) };
      sql = await typedSourceSql(engine, session, table.slice('bronze.'.length), sql, known);
      if (known.count > 0 && known.count <= MAX_ROWS_TYPED_AHEAD) sql = await session.remembered(sql);
    }
    const conditions = [
      binding.where,
      relation.startsWith('source.') && '_reject_reason is null and _left_out is null',
    ].filter(Boolean);
    await session.defineView(relation, `select * from (${sql}) where ${['true', ...conditions].join(' and ')}`);
  }
}

/** A table's files at a snapshot, or none if it has no data yet. */
export async function fileSetOf(engine: Engine, name: string, snapshot: Snapshot | undefined): Promise<FileSet> {
  if (!snapshot) {
    return { root: tableRoot(name), columns: await declaredColumns(engine, name), partitionBy: [], files: [] };
  }
  const { root, columns, partitionBy, files } = snapshot;
  // A contract may have gained a column since the last file came.
  const { model, columns: declared = [] } = engine.catalog.table(name);
  const added = model ? [] : declared.filter((column) => !columns.some((stored) => stored.name === column.name));
  return { root, columns: [...columns, ...added], partitionBy, files };
}

export async function latestFileSet(engine: Engine, name: string): Promise<FileSet> {
  return fileSetOf(engine, name, await engine.lake.table(name).snapshot());
}

const described = new WeakMap<Catalog, Map<string, Promise<Column[]>>>();

/** The columns that today's declaration gives a table, whatever the lake holds. */
export function declaredColumns(engine: Engine, name: string): Promise<Column[]> {
  const cache = described.get(engine.catalog) ?? new Map<string, Promise<Column[]>>();
  described.set(engine.catalog, cache);
  const columns = cache.get(name) ?? inferColumns(engine, name);
  cache.set(name, columns);
  return columns;
}

/** Defines a relation without rows, and so without what lies behind it if it is a view. */
export function bindEmpty(engine: Engine, session: Session, relation: string, empty: FileSet): Promise<void> {
  const table = tableBehind(relation);
  if (table === relation) return session.defineView(relation, emptyRelationSql(empty.columns));
  return bindRelations(engine, session, [relation], { [table]: empty });
}

async function inferColumns(engine: Engine, name: string): Promise<Column[]> {
  const { model, columns } = engine.catalog.table(name);
  if (columns || !model) return columns ?? [];
  const inputs = new Map<string, FileSet>();
  for (const relation of model.reads) inputs.set(relation, await fileSetOf(engine, tableBehind(relation), undefined));
  const found = await engine.lake.database.withSession(async (session) => {
    for (const [relation, fileSet] of inputs) await bindEmpty(engine, session, relation, fileSet);
    return session.describe(model.sql);
  });
  const { header } = model;
  if (header.kind === 'dimension') return dimensionColumns(header, found);
  return takesInSource(model)
    ? tableColumns(keyingOf(model.header, engine.catalog.source(sourceOf(model))), found)
    : found;
}

/** Every declared table with its columns. It reads nothing from the lake. */
export async function describeTables(engine: Engine): Promise<(CatalogTable & { columns: Column[] })[]> {
  const tables = [];
  for (const table of engine.catalog.tables)
    tables.push({ ...table, columns: await declaredColumns(engine, table.name) });
  return tables;
}
