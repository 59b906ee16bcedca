import type { Catalog, CatalogTable } from '../catalog/catalog.js';
import type { Engine } from '../catalog/engine.js';
import { dimensionColumns } from '../catalog/models/dimension.js';
import { tableBehind } from '../catalog/models/model.js';
import { scanSql } from '../lake/delta/scan.js';
import type { FileSet, Snapshot } from '../lake/delta/types.js';
import { tableRoot } from '../lake/lake.js';
import type { Session } from '../lake/sql/session.js';
import { emptyRelationSql, type Column } from '../lake/sql/text.js';
import { typedRowsSql } from '../reading/typed-rows.js';

/** Files of a table, and optionally a condition on their rows. */
export interface Binding extends FileSet {
  where?: string;
}

export type Bindings = Record<string, Binding>;

/** The columns by which a model's query rejects a row. They are not stored. */
export const REJECT_COLUMNS = ['_reject_reason', '_reject_detail'];

/**
 * Defines each relation, such as `source.shipments` or `gold.dim_date`, over the given files of its table.
 * A view must come after what it reads.
 */
export async function bindRelations(
  { catalog }: Engine,
  session: Session,
  relations: readonly string[],
  bindings: Bindings,
): Promise<void> {
  for (const relation of relations) {
    const table = tableBehind(relation);
    const { storedAs, model } = catalog.table(table);
    if (storedAs === 'view' && model) {
      await session.defineView(relation, model.sql);
      continue;
    }
    const binding = bindings[table];
    if (!binding) throw new Error(`No files were chosen for ${table}.`);
    let sql = await scanSql(session, binding);
    const isAllDefault = binding.files.every((file) => file.nulls._reading === file.rows);
    if (relation !== table)
      sql = await typedRowsSql(session, catalog.source(table.slice('bronze.'.length)), sql, isAllDefault);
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
  const canReject = header.kind === 'latest' || header.kind === 'append';
  return canReject ? found.filter((column) => !REJECT_COLUMNS.includes(column.name)) : found;
}

/** Every declared table with its columns. It reads nothing from the lake. */
export async function describeTables(engine: Engine): Promise<(CatalogTable & { columns: Column[] })[]> {
  const tables = [];
  for (const table of engine.catalog.tables)
    tables.push({ ...table, columns: await declaredColumns(engine, table.name) });
  return tables;
}
