import { createHash } from 'node:crypto';
import pLimit from 'p-limit';
import { groupBy } from '../../base/batches.js';
import type { CatalogTable } from '../../catalog/catalog.js';
import { openEngine, type Engine } from '../../catalog/engine.js';
import { readStoredSettings } from '../../catalog/settings/settings-file.js';
import type { Session } from '../../lake/sql/session.js';
import { bindTables } from '../../query/query.js';
import { recentRuns } from '../../steps/run-log.js';
import { LINEAGE, lineageSql } from './layout/lineage.js';
import type { DataRow } from './layout/protocol.js';
import { parametersOf, type Statement } from './statement.js';

const CACHED_ROWS = 200_000;
/** Records change only while a run is open, and an open run is among the latest few. */
const RUNS_WATCHED = 3;

/** Runs statements, and keeps each answer for as long as its tables stay at their versions. */
export class Reader {
  private readonly answers = new Map<string, DataRow[]>();
  private cachedRows = 0;
  private storedSettings?: string;
  /** Sessions share one memory limit. */
  private readonly inTurn = pLimit(2);

  constructor(public engine: Engine) {}

  /** Takes up the settings and the project that the tables were last built with, so that a restated model agrees with its table. */
  async followSettings(): Promise<void> {
    const { lake, catalog, env } = this.engine;
    const stored = JSON.stringify(await readStoredSettings(lake.storage));
    if (stored === this.storedSettings) return;
    this.engine = await openEngine({ domains: catalog.domains, lake, env });
    this.storedSettings = stored;
    // A view may have changed, which no table's version shows.
    for (const key of this.answers.keys()) this.forget(key);
  }

  /** One answer for each statement. A statement that fails does not stop the others. */
  async read(statements: readonly Statement[]): Promise<(DataRow[] | Error)[]> {
    const versions = new Map<string, Promise<string>>();
    const keys = await Promise.all(statements.map((statement) => this.keyOf(statement, versions).catch(() => '')));
    const answers: (DataRow[] | Error | undefined)[] = keys.map((key) => this.answers.get(key));
    const open = [...statements.entries()].filter(([i]) => !answers[i]);
    // Statements that share rows need one session. The others plan in a second while the first one scans.
    const groups = groupBy(open, ([, { shared = {} }]) => Object.keys(shared).join());
    await this.inTurn.map(groups.values(), (group) =>
      this.engine.lake.database.withSession(async (session) => {
        const bound = new Set<string>();
        for (const [i, statement] of group)
          answers[i] = await this.run(session, statement, bound).catch((error: Error) => error);
      }),
    );
    return answers.map((answer = [], i) => {
      if (keys[i] && Array.isArray(answer)) this.remember(keys[i], answer);
      return answer;
    });
  }

  /** Defines what a statement reads and the session does not have yet. */
  async prepare(
    session: Session,
    { sql, parameters, shared = {} }: Statement,
    bound = new Set<string>(),
  ): Promise<void> {
    for (const [name, query] of Object.entries(shared).filter(([each]) => !bound.has(each))) {
      await this.bind(session, query, bound);
      await session.rows(`create table ${name} as ${query}`, parametersOf(query, parameters));
      bound.add(name);
    }
    await this.bind(session, sql, bound);
  }

  /** Changes whenever a run ends. */
  async lastRun(): Promise<string> {
    const runs = await recentRuns(this.engine.lake.records, RUNS_WATCHED);
    return runs.find(({ finishedAt }) => finishedAt)?.runId ?? '';
  }

  private async bind(session: Session, sql: string, bound: Set<string>): Promise<void> {
    const names = this.tablesIn(sql).map(({ name }) => name);
    await bindTables(this.engine, session, names.filter((name) => !bound.has(name)).join(' '));
    for (const name of names) bound.add(name);
    if (sql.includes(LINEAGE)) await session.defineView(LINEAGE, lineageSql(this.engine.catalog));
  }

  private async run(session: Session, statement: Statement, bound: Set<string>): Promise<DataRow[]> {
    await this.prepare(session, statement, bound);
    return session.rows<DataRow>(statement.sql, parametersOf(statement.sql, statement.parameters));
  }

  private tablesIn(sql: string): CatalogTable[] {
    const words = new Set(sql.match(/\w+\.\w+/g));
    return this.engine.catalog.tables.filter(({ name }) => words.has(name));
  }

  private async keyOf(
    { sql, parameters, shared = {} }: Statement,
    versions: Map<string, Promise<string>>,
  ): Promise<string> {
    const stamps = this.tablesIn([sql, ...Object.values(shared)].join(' ')).map((table) => {
      const version = versions.get(table.name) ?? this.versionOf(table);
      versions.set(table.name, version);
      return version;
    });
    return createHash('sha256')
      .update(JSON.stringify([sql, parameters, await Promise.all(stamps)]))
      .digest('hex');
  }

  private async versionOf({ name, storedAs, inputs }: CatalogTable): Promise<string> {
    const { lake, catalog } = this.engine;
    if (storedAs === 'records') return JSON.stringify(await recentRuns(lake.records, RUNS_WATCHED));
    if (storedAs === 'view')
      return (await Promise.all(inputs.map((each) => this.versionOf(catalog.table(each))))).join();
    const snapshot = await lake.table(name).snapshot();
    return `${snapshot?.tableId}@${snapshot?.version}`;
  }

  /** A Map lists its oldest entry first, so putting an answer back at the end drops the least recently used. */
  private remember(key: string, rows: DataRow[]): void {
    this.forget(key);
    this.answers.set(key, rows);
    this.cachedRows += rows.length + 1;
    for (const oldest of this.answers.keys()) {
      if (this.cachedRows <= CACHED_ROWS) break;
      this.forget(oldest);
    }
  }

  private forget(key: string): void {
    const rows = this.answers.get(key);
    if (rows) this.cachedRows -= rows.length + 1;
    this.answers.delete(key);
  }
}
