import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import type { DuckDBConnection, DuckDBValue } from '@duckdb/node-api';
import { PermanentError, messageOf } from '../../base/errors.js';
import { removeQuietly } from '../../base/scratch-folder.js';
import type { Storage } from '../storage/storage.js';
import { identifier, readParquet, type Column } from './text.js';
import { chunksOf, toPlain, type Row } from './values.js';

export type Parameters = DuckDBValue[] | Record<string, DuckDBValue>;

const DECODING_FAULT = /^(Invalid (Input )?|INTERNAL |Serialization )Error|TProtocol|parquet/i;
const PASSING_FAULT = /^(IO|Out of Memory|INTERRUPT|TransactionContext) Error/;

/**
 * One DuckDB connection with its own views, scratch folder and pinned lake files, all dropped on close.
 * It runs one statement at a time.
 */
export class Session {
  private readonly releases: (() => void)[] = [];
  private readonly schemas = new Set<string>();
  private readonly results = new Map<string, string>();
  private readonly lakePaths = new Map<string, string>();
  private scratchFiles = 0;

  constructor(
    readonly connection: DuckDBConnection,
    readonly storage: Storage,
    private readonly name: string,
    private readonly scratchFolder: string,
  ) {}

  async run(sql: string): Promise<void> {
    await this.connection.run(sql).catch((error: unknown) => this.explain(error));
  }

  async rows<T = Row>(sql: string, parameters?: Parameters): Promise<T[]> {
    const result = await this.connection.run(sql, parameters).catch((error: unknown) => this.explain(error));
    const names = result.deduplicatedColumnNames();
    return chunksOf(result)
      .flatMap((chunk) => chunk.getRows())
      .map((row) => Object.fromEntries(names.map((name, i) => [name, toPlain(row[i] ?? null)])) as T);
  }

  /** The first column of every row. */
  async values<T>(sql: string): Promise<T[]> {
    return (await this.rows(sql)).map((row) => Object.values(row)[0] as T);
  }

  async count(from: string): Promise<number> {
    return (await this.values<number>(`select count(*) from ${from}`))[0] ?? 0;
  }

  async describe(sql: string): Promise<Column[]> {
    const rows = await this.rows<{ column_name: string; column_type: string }>(`describe ${sql}`);
    return rows.map((row) => ({ name: row.column_name, type: row.column_type }));
  }

  /** Makes `name`, such as `silver.shipments` or `changed`, stand for a query in this session alone. */
  async defineView(name: string, sql: string): Promise<void> {
    await this.define('view', name, sql);
  }

  /** As defineView, but the query runs once, now. */
  async defineTable(name: string, sql: string): Promise<void> {
    await this.define('table', name, sql);
  }

  private async define(kind: 'view' | 'table', name: string, sql: string): Promise<void> {
    const [first = '', second] = name.split('.');
    const needsSchema = second !== undefined && !this.schemas.has(first);
    const schema = needsSchema ? `create schema if not exists ${identifier(first)};` : '';
    await this.run(`${schema} create or replace ${kind} ${name.split('.').map(identifier).join('.')} as ${sql}`);
    if (needsSchema) this.schemas.add(first);
  }

  /** A query for the rows that `sql` gave when it was first asked for. It spares planning a large query at each use. */
  async remembered(sql: string): Promise<string> {
    const name = this.results.get(sql) ?? `__result_${this.results.size}`;
    if (!this.results.has(sql)) await this.defineTable(name, sql);
    this.results.set(sql, name);
    return `from ${name}`;
  }

  /** Local paths of immutable lake files, in the order given, valid until the session closes. */
  async localFiles(paths: readonly string[]): Promise<string[]> {
    const pinned = await this.storage.pinLocally(paths);
    this.releases.push(pinned.release);
    pinned.localPaths.forEach((localPath, i) => this.lakePaths.set(localPath, paths[i] ?? localPath));
    return pinned.localPaths;
  }

  /** Throws a DuckDB error as ours. DuckDB seldom says which file it could not decode, so each is tried alone. */
  async explain(error: unknown): Promise<never> {
    const suspects = DECODING_FAULT.test(messageOf(error)) ? [...this.lakePaths] : [];
    for (const [localPath, path] of suspects.filter(([, each]) => each.endsWith('.parquet'))) {
      const probe = `select max(hash(columns(*))) from ${readParquet([localPath])}`;
      await this.connection.run(probe).catch((cause: unknown) => {
        throw new PermanentError(`${path} is damaged: ${messageOf(cause)}`, { cause });
      });
    }
    return rethrowSqlError(error);
  }

  /** A path that nothing uses yet, for a file or a folder. */
  scratchPath(suffix = ''): string {
    if (this.scratchFiles === 0) mkdirSync(this.scratchFolder, { recursive: true });
    return join(this.scratchFolder, `${++this.scratchFiles}${suffix}`);
  }

  async close(): Promise<void> {
    try {
      await this.connection.run(`use memory; detach ${this.name}`);
    } finally {
      this.connection.closeSync();
      for (const release of this.releases) release();
      if (this.scratchFiles > 0) removeQuietly(this.scratchFolder);
    }
  }
}

function rethrowSqlError(error: unknown): never {
  const message = messageOf(error);
  throw PASSING_FAULT.test(message)
    ? new Error(message, { cause: error })
    : new PermanentError(message, { cause: error });
}
