import type { Engine } from '../../catalog/engine.js';
import type { LatestHeader } from '../../catalog/models/header.js';
import { REJECT_COLUMNS, keyingOf, sourceOf, type Keying } from '../../catalog/models/keying.js';
import type { Model } from '../../catalog/models/model.js';
import { REJECT_DECISIONS } from '../../catalog/models/system-tables.js';
import type { Source } from '../../catalog/sources/source.js';
import { filesWithKeys } from '../../lake/delta/key-index.js';
import { readTable } from '../../lake/delta/scan.js';
import { filesHolding } from '../../lake/delta/skipping.js';
import type { DataFile, FileSet } from '../../lake/delta/types.js';
import { tableRoot } from '../../lake/lake.js';
import type { Session } from '../../lake/sql/session.js';
import { identifier, literal, type Column } from '../../lake/sql/text.js';
import type { Run, StepContext } from '../../steps/step.js';
import { setAsideFiles } from './set-aside.js';

/** A column of the table, and the name under which the engine's own relations carry it. */
export type Alias = [column: string, alias: string];

/** The table that a source is being taken into. */
export class Subject {
  readonly engine: Engine;
  readonly run: Run;
  readonly source: Source;
  readonly keying: Keying;
  readonly keys: Alias[];
  /** The columns that say which file a row lies in. */
  readonly places: Alias[];

  constructor(
    { engine, run }: StepContext,
    readonly model: Model<LatestHeader>,
  ) {
    const { partition, days } = model.header;
    [this.engine, this.run] = [engine, run];
    this.source = engine.catalog.source(sourceOf(model));
    this.keying = keyingOf(model.header, this.source);
    this.keys = this.keying.key.map((name, i) => [name, `_key_${i}`]);
    this.places = [...partition, ...(days ? [days] : [])].map((name, i) => [name, `_place_${i}`]);
  }

  get keyList(): string {
    return this.keys.map(([, alias]) => alias).join(', ');
  }

  /** Whether the query can reject a row. */
  get rejects(): boolean {
    return this.model.sql.includes('_reject_reason');
  }

  /** SQL for whether a typed row deletes its key. */
  get isDeletion(): string {
    const canDelete = this.keying.shape !== 'lines' && this.source.columns.some(({ name }) => name === 'is_deleted');
    return canDelete ? 'coalesce(try_cast(is_deleted as boolean), false)' : 'false';
  }

  get isUpdate(): string {
    return this.keying.shape === 'lines' ? 'false' : `(_mode is not distinct from 'update')`;
  }

  table(columns: Column[], files: DataFile[]): FileSet {
    return { root: tableRoot(this.model.name), partitionBy: this.model.header.partition, columns, files };
  }

  /** `columns` are the table's. */
  list(columns: readonly Column[], files: DataFile[]): FileSet {
    const keys = this.keys.map(([column, name]) => ({
      name,
      type: columns.find((each) => each.name === column)?.type ?? 'VARCHAR',
    }));
    return setAsideFiles(this.model.name, files, keys);
  }

  /** Defines `kept_out`: the rows that a person has decided to keep out. */
  async defineKeptOut(session: Session): Promise<void> {
    const { lake, catalog } = this.engine;
    // These verdicts come from ranking or from a later model, which honours the decisions on them itself.
    const givenLater = ['DUPLICATE_DETECTED', 'OUTLIER_DETECTED', 'LATE_ARRIVAL'];
    if (catalog.models.some(({ header }) => header.rejects === this.source.name))
      givenLater.push('BUSINESS_RULE_VIOLATION');
    await session.defineView(
      'kept_out',
      `select arrival as _arrival, source_row as _source_row, rejection_reason, rejection_detail
       from (${await readTable(session, lake.table(REJECT_DECISIONS.name), REJECT_DECISIONS.columns)})
       where source_table = ${literal(this.source.name)} and rejection_reason not in (${givenLater.map(literal).join(', ')})
       qualify row_number() over (partition by record_id order by decided_at desc) = 1 and keeps_out`,
    );
  }
}

export function aliased(aliases: readonly Alias[]): string {
  return aliases.map(([column, alias]) => `${identifier(column)} as ${alias}`).join(', ');
}

export const unaliased = (...names: string[]): Alias[] => names.map((name) => [name, name]);

/** `_reject_reason` and `_reject_detail` of a query that may lack them. */
export function verdictOf(queried: readonly Column[]): string {
  return REJECT_COLUMNS.map(
    (name) => `${queried.some((column) => column.name === name) ? name : 'null'}::varchar as ${name}`,
  ).join(', ');
}

export const dispositionOfReject = `if(_reject_reason = 'INVALID_FOREIGN_KEY', 'waiting', 'rejected')`;

/** SQL for whether a row came in one of these arrivals. */
export function arrivedIn(arrivals: readonly number[]): string {
  return arrivals.length > 0 ? `_arrival in (${arrivals.join(', ')})` : 'false';
}

/** The files whose statistics and key filters, in every one of these columns, allow a value that the relation has. */
export async function narrowDown(
  session: Session,
  fileSet: FileSet,
  aliases: readonly Alias[],
  relation: string,
): Promise<DataFile[]> {
  let { files } = fileSet;
  for (const [column, alias] of new Map(aliases)) {
    // Statistics say nothing of where a null key lies.
    const unsure = files.filter((file) => file.nulls[column]);
    const sure = { ...fileSet, files: files.filter((file) => !file.nulls[column]) };
    files = [...unsure, ...(await filesHolding(session, sure, column, `select ${alias} from ${relation}`))];
  }
  for (const [column, alias] of new Map(aliases))
    files = await filesWithKeys(session, { ...fileSet, files }, column, `select ${alias} from ${relation}`);
  return files;
}
