import type { DuckDBResult } from '@duckdb/node-api';
import { UsageError, messageOf } from '../base/errors.js';
import { suggestion } from '../base/words.js';
import type { CatalogTable } from '../catalog/catalog.js';
import type { Engine } from '../catalog/engine.js';
import { scanSql } from '../lake/delta/scan.js';
import type { Snapshot } from '../lake/delta/types.js';
import { duckdb } from '../lake/sql/duckdb.js';
import type { Parameters, Session } from '../lake/sql/session.js';
import { rowsSql, type Column } from '../lake/sql/text.js';
import { toPlain, type Row } from '../lake/sql/values.js';
import { fileSetOf } from '../steps/relations.js';
import { filesForQuery } from './query-skipping.js';
import { recordRows } from './record-views.js';

export interface QueryOptions {
  /** Reads every table as it stood at this time. */
  asOf?: Date;
  /** Values for `$name` or `?` in the query. */
  parameters?: Parameters;
}

export interface QueryResult<T = Row> {
  columns: Column[];
  /** Numbers as numbers, dates as YYYY-MM-DD, instants as ISO 8601 UTC. */
  rows: T[];
}

const ASKS_ABOUT_TABLES = /\b(information_schema|duckdb_(views|columns|tables)|show\s+(all\s+)?tables)\b/i;
const QUALIFIED_NAME = /\b(bronze|silver|gold|ops)"?\s*\.\s*"?(\w+)/gi;

const QUOTED_OR_COMMENT = /"(?:[^"]|"")*"|--[^\n]*|\/\*[\s\S]*?\*\/|'(?:[^']|'')*'/g;
/** A text that is run as SQL, or quotes that the pattern above does not know. */
const HIDES_NAMES = /\bquery\s*\(|\$\w*\$|\\'/i;

/** A sentence that mentions a table, as a run's summary does, must not have it downloaded. */
function withoutSentences(sql: string): string {
  return HIDES_NAMES.test(sql) ? sql : sql.replace(QUOTED_OR_COMMENT, (part) => (/^'.* /s.test(part) ? "''" : part));
}

function qualifiedNames(sql: string): string[] {
  return [...withoutSentences(sql).matchAll(QUALIFIED_NAME)].map(([, layer, name]) => `${layer}.${name}`.toLowerCase());
}

/** Defines the tables that a query names, and no others: on Azure each one is a download. */
export async function bindTables(engine: Engine, session: Session, sql: string, asOf?: Date): Promise<void> {
  const { catalog, lake } = engine;
  const uses = qualifiedNames(sql);
  for (const table of catalog.tables.toReversed()) {
    if (ASKS_ABOUT_TABLES.test(sql)) uses.push(table.name);
    if (uses.includes(table.name) && table.storedAs === 'view') uses.push(...table.inputs);
  }
  const snapshotOf = (name: string): Promise<Snapshot | undefined> =>
    asOf ? lake.table(name).snapshotAt({ time: asOf }) : lake.table(name).snapshot();
  const sqlFor = async ({ name, storedAs, model, columns = [] }: CatalogTable): Promise<string> => {
    if (storedAs === 'view' && model) return model.sql;
    if (storedAs === 'records') return rowsSql(columns, await recordRows(lake, name));
    const snapshot = await snapshotOf(name);
    const fileSet = await fileSetOf(engine, name, snapshot);
    const isReadOnce = uses.filter((used) => used === name).length === 1;
    return scanSql(session, isReadOnce ? await filesForQuery(session, sql, name, fileSet) : fileSet);
  };
  for (const table of catalog.tables)
    if (uses.includes(table.name)) await session.defineView(table.name, await sqlFor(table));
  // The table of a removed model can be read until it is dropped.
  for (const name of engine.project?.formerTables ?? []) {
    const isWanted = uses.includes(name) && !catalog.tables.some((table) => table.name === name);
    const snapshot = isWanted && (await snapshotOf(name));
    if (snapshot) await session.defineView(name, await scanSql(session, snapshot));
  }
}

function explainSqlError({ catalog }: Engine, sql: string, error: unknown): UsageError {
  const names = catalog.tables.map((table) => table.name);
  const unknown = qualifiedNames(sql).find((name) => !names.includes(name));
  const isMissingTable = /Catalog Error/.test(messageOf(error));
  if (isMissingTable && unknown) return new UsageError(`There is no table "${unknown}".${suggestion(unknown, names)}`);
  const [message = ''] = messageOf(error).split(isMissingTable ? '\nDid you mean' : '\0');
  return new UsageError(isMissingTable ? `${message} Name a table with its layer, as in gold.dim_date.` : message);
}

/** Runs one read-only statement, and hands its result to `read` to fetch piece by piece. */
export function streamQuery<T>(
  engine: Engine,
  sql: string,
  { asOf, parameters }: QueryOptions,
  read: (result: DuckDBResult) => Promise<T>,
): Promise<T> {
  return engine.lake.database.withSession(async (session) => {
    await bindTables(engine, session, sql, asOf);
    const prepare = async (): ReturnType<Session['connection']['prepare']> => {
      const statements = await session.connection.extractStatements(sql);
      if (statements.count !== 1) throw new Error('Give one statement at a time.');
      return statements.prepare(0);
    };
    const statement = await prepare().catch((error: unknown) => {
      throw explainSqlError(engine, sql, error);
    });
    try {
      if (statement.statementType !== duckdb.StatementType.SELECT)
        throw new UsageError('A query can only read: use SELECT.');
      if (parameters) statement.bind(parameters);
      // A streamed result would just end at an error, and pass for a complete one.
      return await read(await statement.run().catch((error: unknown) => session.explain(error)));
    } finally {
      statement.destroySync();
    }
  });
}

export function columnsOf(result: DuckDBResult): Column[] {
  return result.deduplicatedColumnNames().map((name, i) => ({ name, type: result.columnType(i).toString() }));
}

export async function* plainRows(result: DuckDBResult): AsyncGenerator<Row[]> {
  const names = result.deduplicatedColumnNames();
  for await (const rows of result.yieldRows()) {
    yield rows.map((row) => Object.fromEntries(names.map((name, i) => [name, toPlain(row[i] ?? null)])));
  }
}

/** Read-only DuckDB SQL, in UTC, over `bronze.*`, `silver.*`, `gold.*` and `ops.*`. */
export function query<T = Row>(engine: Engine, sql: string, options: QueryOptions = {}): Promise<QueryResult<T>> {
  return streamQuery(engine, sql, options, async (result) => {
    const rows: Row[] = [];
    for await (const chunk of plainRows(result)) rows.push(...chunk);
    return { columns: columnsOf(result), rows: rows as T[] };
  });
}
