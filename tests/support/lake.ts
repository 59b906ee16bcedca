import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { domains as allDomains } from '../../domains/index.js';
import { openEngine, type Engine, type EngineOptions } from '../../shared/catalog/engine.js';
import { memoryFile } from '../../shared/ingest/landing/local-files.js';
import { Lake } from '../../shared/lake/lake.js';
import { openStorage } from '../../shared/lake/open-storage.js';
import { query } from '../../shared/query/query.js';
import { tablesToRebuild } from '../../shared/run/plan.js';
import { runLocally } from '../../shared/run/run-locally.js';

export type Files = Record<string, string | Buffer>;

/** A folder that is removed when the current test ends. */
export function scratchFolder(files: Files = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'freightlake-test-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

/** Values that promise 3 lets differ between two lakes with the same files. */
const ARRIVAL_DEPENDENT = /^_(arrival|source_file|source_row|ingested_at)$|(?<!^date)_sk$/;

export class TestLake {
  constructor(
    public engine: Engine,
    readonly folder: string,
  ) {}

  /** Goes on with other settings, as a later command would. */
  async configure(config: Record<string, unknown>) {
    const { lake, catalog, env } = this.engine;
    this.engine = await openEngine({ domains: catalog.domains, lake, env, config: withTestDefaults(config) });
  }

  /** A run that may fail. */
  attempt(files: Files = {}, options: { source?: string; again?: boolean } = {}) {
    const landing = { ...options, files: Object.entries(files).map(([name, content]) => memoryFile(name, content)) };
    return runLocally(this.engine, { landing });
  }

  /** Lands files, by name, and runs. The run must succeed. */
  async run(files: Files = {}, options: { source?: string; again?: boolean } = {}) {
    const record = await this.attempt(files, options);
    expect(record.failures).toEqual([]);
    return record;
  }

  async rebuild(...tables: string[]) {
    const record = await runLocally(this.engine, { rebuild: await tablesToRebuild(this.engine, tables) });
    expect(record.failures).toEqual([]);
    return record;
  }

  /** Puts files into raw/, as an upload would. */
  async drop(files: Files) {
    await this.engine.lake.storage.prepare();
    for (const [name, content] of Object.entries(files)) await this.engine.lake.storage.write(`raw/${name}`, content);
  }

  async rows(sql: string) {
    return (await query(this.engine, sql)).rows;
  }

  /** Rows as arrays. */
  async values(sql: string) {
    return (await this.rows(sql)).map(Object.values);
  }

  /** The version of every table that exists. */
  async versions() {
    const versions: Record<string, number> = {};
    for (const { name, storedAs } of this.engine.catalog.tables) {
      const snapshot = storedAs === 'delta' && (await this.engine.lake.table(name).snapshot());
      if (snapshot) versions[name] = snapshot.version;
    }
    return versions;
  }

  /** The rows of silver and gold, in a form that is equal for lakes that hold the same answer. */
  async contents() {
    const contents: Record<string, string[]> = {};
    for (const name of Object.keys(await this.versions()).filter((table) => /^(silver|gold)\./.test(table))) {
      const rows = await this.rows(`from ${name}`);
      const comparable = (key: string, value: unknown) =>
        ARRIVAL_DEPENDENT.test(key) ? undefined : typeof value === 'number' ? Number(value.toPrecision(10)) : value;
      contents[name] = rows.map((row) => JSON.stringify(row, comparable)).sort();
    }
    return contents;
  }
}

function withTestDefaults(config: Record<string, unknown>) {
  return { ...config, engine: { settleSeconds: 0, ...(config.engine as object) } };
}

/** Other test files have the other cores, and on a few rows a second thread only adds a tenth to the work. */
async function singleThreaded(location: string, env: NodeJS.ProcessEnv) {
  const { storage, records } = await openStorage(location, { env });
  return Lake.over(storage, records, { threads: 1 });
}

/** A lake that is closed and removed when the current test ends. Naming only the domains needed is quicker. */
export async function testLake(config: Record<string, unknown> = {}, options: Partial<EngineOptions> = {}) {
  const folder = typeof options.lake === 'string' ? options.lake : scratchFolder();
  const { domains = allDomains, env = {} } = options;
  const lake = options.lake instanceof Lake ? options.lake : await singleThreaded(folder, env);
  onTestFinished(() => lake.close());
  const engine = await openEngine({ ...options, domains, lake, env, config: withTestDefaults(config) });
  return new TestLake(engine, folder);
}
