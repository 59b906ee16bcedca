import { sum } from '../base/batches.js';
import { PermanentError } from '../base/errors.js';
import type { IncrementalHeader } from '../catalog/models/header.js';
import { tableBehind, type Model } from '../catalog/models/model.js';
import { rowCount, scanSql } from '../lake/delta/scan.js';
import { columnNamed } from '../lake/delta/schema.js';
import { filesHolding } from '../lake/delta/skipping.js';
import type { DataFile, FileSet } from '../lake/delta/types.js';
import { writeDataFiles } from '../lake/delta/write-files.js';
import { tableRoot } from '../lake/lake.js';
import type { Session } from '../lake/sql/session.js';
import { identifier, literal, type Column } from '../lake/sql/text.js';
import { audit } from '../steps/audits.js';
import { fileBatches, withoutFiles } from '../steps/file-batches.js';
import { bindingsOf, unseenChanges, type Freshness } from '../steps/freshness.js';
import { checkSameLogic, publish, published, targetOf, type Target, type Written } from '../steps/publish.js';
import { bindRelations, type Bindings } from '../steps/relations.js';
import { stage, stagedSql } from '../steps/staging.js';
import type { Round, StepContext } from '../steps/step.js';
import { hasFullDays } from './file-periods.js';
import { cutIntoRanges, filesInRange, filesJoining, inRangeSql, type ValueRange } from './slices.js';
import type { TableBuilder } from './table-builder.js';
import { bindingOf, findTouched, holdsOneValue, sliceType, valuesIn, widened } from './touched.js';

/** Files of an unpartitioned table below this size are folded into each new one, so that it stays a few files. */
const SMALL_FILE_BYTES = 2 ** 20;

/** Binding a large query takes a while, so a process learns each model's columns from its first unit. */
const knownColumns = new WeakMap<IncrementalHeader, Column[]>();

/** The values to recompute: a few as text, or more as the path of a staged file. */
type Touched = string[] | string;

const MAX_LISTED_VALUES = 400;

/** What goes inside `in (…)`. Staged values must be in the session's table `touched`. */
function touchedSql(touched: Touched, type: string, margin = 0): string {
  if (typeof touched === 'string') return widened('touched', margin);
  const values = touched.map((value) => `${literal(value)}::${type}`).join(', ');
  return margin === 0 ? values : widened(`(select unnest([${values}]) as value)`, margin);
}

interface State {
  target: Target;
  /** The table's columns, for a commit that no unit wrote to. */
  columns: Column[];
  remove: DataFile[];
}

interface Unit {
  /** Those of the stored table, if its rows stay. */
  columns?: Column[];
  logic: number;
  range: ValueRange | null;
  /** Null for all values. */
  touched: Touched | null;
  inputs: Bindings;
  /** Files being replaced, whose untouched rows this unit copies over. */
  carry: FileSet | null;
}

/** Recomputes the dates or keys that changed input rows touch, and leaves the rest of the table alone. */
export class IncrementalBuilder implements TableBuilder<State, Unit, Written> {
  constructor(
    private readonly context: StepContext,
    private readonly model: Model<IncrementalHeader>,
  ) {}

  async plan(freshness: Freshness): Promise<Round<State, Unit>> {
    const { engine } = this.context;
    const { base } = freshness;
    const { by, follows, margin, partition } = this.model.header;
    const bindings = await bindingsOf(engine, freshness);
    const changes = await unseenChanges(engine, freshness);

    return engine.lake.database.withSession(async (session) => {
      const isPartial = base && changes && (await findTouched(engine, session, this.model, bindings, changes, base));
      const state: State = { target: targetOf(freshness, !changes), columns: base?.columns ?? [], remove: [] };
      if (!isPartial) {
        return { state: { ...state, remove: base?.files ?? [] }, units: await this.cut(session, bindings, null) };
      }
      const touched = await this.packTouched(session);
      if (touched.length === 0) return { state, units: [] };

      for (const name of follows.map(tableBehind)) {
        const input = bindingOf(bindings, name);
        bindings[name] = { ...input, files: await filesHolding(session, input, by, widened('touched', margin)) };
      }
      const units = await this.cut(session, bindings, touched);

      const stale = await filesHolding(session, base, by, 'from touched');
      const small = withoutFiles(base.files, stale).filter(
        (file) => partition.length === 0 && file.size < SMALL_FILE_BYTES,
      );
      const staying = [...stale.filter((file) => !holdsOneValue(file, by)), ...small];
      const carried = fileBatches(staying, engine.settings.engine.unitRows);
      // In a file of their own, the many rows that stay are not copied again when the next run touches the same days.
      const isApart =
        partition.length === 0 &&
        sliceType(this.model, bindings) === 'DATE' &&
        sum(staying.map(({ size }) => size)) >= SMALL_FILE_BYTES;
      const firstCarrier = isApart ? units.length : 0;
      carried.forEach((files, i) => {
        const carry = { root: base.root, columns: base.columns, partitionBy: base.partitionBy, files };
        const at = firstCarrier + i;
        units[at] = { logic: this.model.logic, range: null, touched, inputs: {}, ...units[at], carry };
      });
      return {
        state: { ...state, remove: [...stale, ...small] },
        units: units.map((unit) => ({ ...unit, columns: base.columns })),
      };
    });
  }

  private async packTouched(session: Session): Promise<Touched> {
    const values = await session.values<string>(`select value::varchar from touched limit ${MAX_LISTED_VALUES + 1}`);
    return values.length <= MAX_LISTED_VALUES ? values : stage(session, this.context.run, 'from touched');
  }

  /** One unit for each range of values, with only the input files that its range needs. */
  private async cut(session: Session, bindings: Bindings, touched: Touched | null): Promise<Unit[]> {
    const { by, follows, margin, lookups } = this.model.header;
    const type = sliceType(this.model, bindings);
    const followedFiles = follows.flatMap((relation) => bindingOf(bindings, relation).files);
    // Each unit rereads its margins, so it has to be wider to be worth that.
    const maxRows = this.context.engine.settings.engine.unitRows * (margin > 0 ? 4 : 1);
    const units: Unit[] = [];
    const isOneUnit = fileBatches(followedFiles, maxRows).length === 1;
    for (const range of await cutIntoRanges(session, followedFiles, by, type, maxRows)) {
      const inputs = { ...bindings };
      for (const name of follows.map(tableBehind)) {
        const input = bindingOf(bindings, name);
        const files = await filesInRange(session, input.files, by, range, type, margin);
        inputs[name] = { ...input, files, where: this.scopeSql(range, touched, type, margin) };
      }
      const driver = bindingOf(inputs, follows[0] ?? '');
      for (const [name, column] of Object.entries(lookups)) {
        const input = bindingOf(bindings, name);
        inputs[name] = { ...input, files: await filesJoining(session, input, column, driver, isOneUnit) };
      }
      units.push({ logic: this.model.logic, range, touched, inputs, carry: null });
    }
    return units;
  }

  private scopeSql(range: ValueRange, touched: Touched | null, type: string, margin: number): string {
    const by = identifier(this.model.header.by);
    const inRange = inRangeSql(by, by, range, type, margin);
    return touched ? `${inRange} and ${by} in (${touchedSql(touched, type, margin)})` : inRange;
  }

  work({ logic, range, touched, inputs, carry, ...unit }: Unit): Promise<Written> {
    const { engine } = this.context;
    const { name, reads, sql, header } = this.model;
    const by = identifier(header.by);
    checkSameLogic(this.model, logic);
    return engine.lake.database.withSession(async (session) => {
      const type = range ? sliceType(this.model, inputs) : carry ? columnNamed(carry, header.by).type : '';
      if (typeof touched === 'string') await session.defineTable('touched', await stagedSql(session, [touched]));
      const scope = range ? this.scopeSql(range, touched, type, 0) : 'false';
      if (range) await bindRelations(engine, session, reads, inputs);
      const parts = [
        range && `select * from (${sql}) where coalesce(${scope}, true)`,
        carry &&
          touched &&
          `select * from (${await scanSql(session, carry)}) where ${by} not in (${touchedSql(touched, type)})`,
      ];
      const layout = { root: tableRoot(name), partitionBy: header.partition };
      const followed = range ? bindingOf(inputs, header.follows[0] ?? '').files : [];
      const isByMonth = type === 'DATE' && header.partition.length > 0 && !header.partition.includes(header.by);
      const splitsByDay = isByMonth && hasFullDays(range ? followed : (carry?.files ?? []), header.by);
      const { columns, files } = await writeDataFiles(session, {
        ...layout,
        columns: unit.columns ?? knownColumns.get(header),
        sql: parts.filter(Boolean).join(' union all '),
        splitBy: splitsByDay ? header.by : undefined,
        expectedPartitions: splitsByDay || !isByMonth ? valuesIn(followed, header.by) : undefined,
      });
      knownColumns.set(header, columns);
      if (files.some((file) => file.nulls[header.by]))
        throw new PermanentError(`${name} has rows without ${header.by}.`);
      if (!range) return { columns, files, rows: 0, warnings: [], ruleFailures: {} };

      await session.defineView(
        'this',
        `from (${await scanSql(session, { ...layout, columns, files })}) where ${scope}`,
      );
      const rows = carry ? await session.count('this') : rowCount(files);
      return { columns, files, rows, ...(await audit(session, this.model)) };
    });
  }

  async next({ target, columns, remove }: State, outputs: Written[]): Promise<Round<State, Unit>> {
    const add = outputs.flatMap((output) => output.files);
    await publish(this.context.engine, this.model, target, { columns: outputs[0]?.columns ?? columns, add, remove });
    const result = published(outputs);
    return { result: outputs.length > 0 ? result : { ...result, outcome: 'unchanged' } };
  }
}
