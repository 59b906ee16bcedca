import { PermanentError } from '../base/errors.js';
import type { Engine } from '../catalog/engine.js';
import type { LatestHeader } from '../catalog/models/header.js';
import { keyingOf, sourceOf, takesInSource } from '../catalog/models/keying.js';
import { tableBehind, type Model } from '../catalog/models/model.js';
import { BRONZE_PARTITION } from '../catalog/sources/bronze.js';
import type { FileSet } from '../lake/delta/types.js';
import type { Session } from '../lake/sql/session.js';
import { identifier, literal, readParquet } from '../lake/sql/text.js';
import { fileBatches, searchFiles } from './file-batches.js';
import { bindEmpty, fileSetOf, latestFileSet } from './relations.js';
import { bindSourceRows } from './source-rows.js';

/** A source's keys as its model spells them, for work outside that model's own step. */
export class SourceKeys {
  readonly model: Model<LatestHeader>;
  /** The model's key columns. */
  readonly columns: string[];

  constructor(
    private readonly engine: Engine,
    private readonly source: string,
  ) {
    const models = engine.catalog.tables.flatMap((table) => table.model ?? []);
    const model = models.filter(takesInSource).find((each) => sourceOf(each) === source);
    if (!model) throw new PermanentError(`No model takes in ${source}.`);
    this.model = model;
    this.columns = keyingOf(model.header, engine.catalog.source(source)).key;
  }

  /** The model's name for a key column of the source. One that it renames is found by its place among such. */
  columnFor(name: string): string | undefined {
    const { key = [] } = this.engine.catalog.source(this.source);
    if (this.columns.includes(name)) return name;
    const renamed = this.columns.filter((each) => !key.includes(each));
    return renamed[key.filter((each) => !this.columns.includes(each)).indexOf(name)];
  }

  /** A key depends on its row alone, so the model's other inputs, which may be behind, stand empty. */
  async bindOtherInputs(session: Session): Promise<void> {
    for (const relation of this.model.reads.filter((each) => tableBehind(each) !== `bronze.${this.source}`))
      await bindEmpty(this.engine, session, relation, await fileSetOf(this.engine, tableBehind(relation), undefined));
  }

  /** Defines `key, _arrival, has_key` for these bronze rows, rejected ones included. `key` is a hash. */
  async defineReceived(session: Session, into: string, bronze: FileSet): Promise<void> {
    const names = this.columns.map(identifier);
    const sql = `select distinct hash(${names.map((name) => `${name}::varchar`).join(', ')}) as key, _arrival,
      ${names.map((name) => `${name} is not null`).join(' or ')} as has_key from (${this.model.sql})`;
    const parts: string[] = [];
    for (const files of bronze.files.length > 0 ? fileBatches(bronze.files) : [[]]) {
      const part = session.scratchPath('.parquet');
      parts.push(part);
      await this.engine.lake.database.withSession(async (inner) => {
        await this.bindOtherInputs(inner);
        await bindSourceRows(
          this.engine,
          inner,
          this.model,
          { ...bronze, partitionBy: [BRONZE_PARTITION], files },
          'keyed',
        );
        await inner.run(`copy (${sql}) to ${literal(part)}`);
      });
    }
    await session.defineTable(into, `from ${readParquet(parts)}`);
  }

  /** Defines `key, _arrival` for each key that the table holds. */
  async defineStored(session: Session, into: string): Promise<void> {
    const table = await latestFileSet(this.engine, this.model.name);
    // The table may still be of an older model.
    const stored = (name: string): string =>
      table.columns.some((column) => column.name === name) ? identifier(name) : 'null';
    await searchFiles(this.engine, session, {
      into: 'stored_rows',
      fileSet: table,
      wantedSql: 'select 1',
      sql: `select hash(${this.columns.map((name) => `${stored(name)}::varchar`).join(', ')}) as key, _arrival,
        coalesce(${stored('_rank')}, 1) as place, ${stored('_deleted_at')} is null as is_live from searched`,
    });
    await session.defineTable(
      into,
      'select key, max(_arrival) as _arrival from stored_rows group by key having arg_max(is_live, place)',
    );
  }
}
