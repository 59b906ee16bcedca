import type { Table } from 'apache-arrow';
import type { ReportOptions, TemperatureReport } from './domains/coldchain/printed/page.js';
import { domains } from './domains/index.js';
import { UsageError } from './shared/base/errors.js';
import { openEngine, type Engine } from './shared/catalog/engine.js';
import type { WrittenMapping } from './shared/catalog/sources/mapping.js';
import type { Landing, LoadOptions } from './shared/ingest/landing/landing.js';
import { findLocalFiles } from './shared/ingest/landing/local-files.js';
import type { Row } from './shared/lake/sql/values.js';
import { deleteKeys } from './shared/operate/corrections/delete.js';
import { recordErasure, type EraseOptions, type ErasurePlan } from './shared/operate/corrections/erase.js';
import { listFiles, type ArrivedFile } from './shared/operate/corrections/files.js';
import type { WrittenKey } from './shared/operate/corrections/keys.js';
import { withdrawFiles } from './shared/operate/corrections/withdraw.js';
import { query, type QueryOptions } from './shared/query/query.js';
import type { InspectRequest, Inspection } from './shared/reading/inspect/inspect.js';
import { explainRun, type RunPlan } from './shared/run/explain.js';
import { tablesToRebuild } from './shared/run/plan.js';
import { runLocally } from './shared/run/run-locally.js';
import { lakeStatus, type LakeStatus } from './shared/serve/status.js';
import { listTables, type TableSummary } from './shared/serve/table-list.js';
import type { RunRecord } from './shared/steps/run-record.js';

export { PermanentError, UsageError } from './shared/base/errors.js';
export type {
  ArrivedFile,
  EraseOptions,
  ErasurePlan,
  InspectRequest,
  Inspection,
  LakeStatus,
  LoadOptions,
  QueryOptions,
  ReportOptions,
  Row,
  RunPlan,
  RunRecord,
  TableSummary,
  TemperatureReport,
  WrittenKey,
  WrittenMapping,
};

export interface OpenOptions {
  /** As `--lake` takes it. */
  lake?: string;
  /** A settings file's path, or the settings themselves. By default, those last used with the lake. */
  config?: string | object;
}

/** A lake, with the same operations as the command line. */
export class Freightlake {
  private constructor(private readonly engine: Engine) {}

  static async open(options: OpenOptions = {}): Promise<Freightlake> {
    return new Freightlake(await openEngine({ ...options, domains }));
  }

  /** Loads files and folders, and brings every table up to date. A failed step or refused file is in the record. */
  async run(paths: readonly string[] = [], options: LoadOptions = {}): Promise<RunRecord> {
    const landing = { ...options, files: await findLocalFiles(paths) };
    return runLocally(this.engine, { landing, trigger: 'library' });
  }

  async plan(paths: readonly string[] = [], options: LoadOptions = {}): Promise<RunPlan> {
    return explainRun(this.engine, { ...options, files: await findLocalFiles(paths) });
  }

  /** How one file would be read, with a drafted mapping if it needs one, or with `options.mapping` tried on it. */
  async inspect(path: string, options?: InspectRequest): Promise<Inspection> {
    const [file, second] = await findLocalFiles([path]);
    if (!file || second) throw new UsageError(`"${path}" is a folder. Name one file.`);
    const { inspectUnder } = await import('./shared/reading/inspect/inspect.js');
    return inspectUnder(this.engine, file, options);
  }

  /** Adds a mapping to a settings file. It applies once the lake is opened with that file. */
  async saveMapping(settingsFile: string, mapping: WrittenMapping): Promise<void> {
    const { saveMapping } = await import('./shared/catalog/save-mapping.js');
    await saveMapping(this.engine, settingsFile, mapping);
  }

  async rebuild(tables: readonly string[] = []): Promise<RunRecord> {
    return runLocally(this.engine, { rebuild: await tablesToRebuild(this.engine, tables), trigger: 'library' });
  }

  /** Every arrival, oldest first. */
  files(): Promise<ArrivedFile[]> {
    return listFiles(this.engine);
  }

  /** Makes every table what it would be had these files, given by name or id, never come. */
  async withdraw(
    files: string | number | readonly (string | number)[],
    options: { undo?: boolean } = {},
  ): Promise<RunRecord> {
    await withdrawFiles(this.engine, [files].flat(), options);
    return runLocally(this.engine, { trigger: 'library' });
  }

  /** Deletes keys, as rows with `is_deleted` would. */
  async delete(source: string, keys: WrittenKey | readonly WrittenKey[]): Promise<RunRecord> {
    const run = (landing?: Landing): Promise<RunRecord> => runLocally(this.engine, { landing, trigger: 'library' });
    return (await deleteKeys(this.engine, source, [keys].flat(), run)).run;
  }

  /**
   * Erases keys from the whole lake, for good. `confirm` is shown what will go. If it declines, nothing is changed and
   * the result is undefined.
   */
  erase(source: string, keys: WrittenKey | readonly WrittenKey[]): Promise<RunRecord>;
  erase(
    source: string,
    keys: WrittenKey | readonly WrittenKey[],
    options: EraseOptions,
  ): Promise<RunRecord | undefined>;
  async erase(
    source: string,
    keys: WrittenKey | readonly WrittenKey[],
    options?: EraseOptions,
  ): Promise<RunRecord | undefined> {
    const plan = await recordErasure(this.engine, source, [keys].flat(), options);
    return plan && runLocally(this.engine, { trigger: 'library' });
  }

  /** The result as an Arrow table, with exact decimals and microseconds. */
  async query(sql: string, options?: QueryOptions): Promise<Table> {
    const { queryArrow } = await import('./shared/query/arrow.js');
    return queryArrow(this.engine, sql, options);
  }

  /** The result as plain objects, as `--format json` prints them. */
  async rows<T = Row>(sql: string, options?: QueryOptions): Promise<T[]> {
    return (await query<T>(this.engine, sql, options)).rows;
  }

  /** A shipment's or logger's temperature verdict, with the page to print as HTML. */
  async report(subject: string, options?: ReportOptions): Promise<TemperatureReport> {
    const { temperatureReport } = await import('./domains/coldchain/printed/page.js');
    return temperatureReport(this.engine, subject, options);
  }

  status(): Promise<LakeStatus> {
    return lakeStatus(this.engine);
  }

  tables(): Promise<TableSummary[]> {
    return listTables(this.engine);
  }

  close(): Promise<void> {
    return this.engine.lake.close();
  }
}
