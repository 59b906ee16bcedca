import { PermanentError } from '../base/errors.js';
import type { Engine } from '../catalog/engine.js';
import type { IncrementalHeader } from '../catalog/models/header.js';
import { tableBehind, type Model } from '../catalog/models/model.js';
import { filesWithKeys } from '../lake/delta/key-index.js';
import { columnNamed } from '../lake/delta/schema.js';
import { boundsOf, filesHolding } from '../lake/delta/skipping.js';
import type { DataFile, FileChanges, FileSet } from '../lake/delta/types.js';
import type { Session } from '../lake/sql/session.js';
import { identifier, rowsSql } from '../lake/sql/text.js';
import { searchFiles } from '../steps/file-batches.js';
import { bindRelations, type Bindings } from '../steps/relations.js';
import { asSeenBy, changedDaysSql, changedValuesSql, defineChanged, hasSameRows, type SeenInput } from './changed.js';
import { filesInRange, inRangeSql, type ValueRange } from './slices.js';

export function bindingOf(bindings: Bindings, relation: string): FileSet {
  const binding = bindings[tableBehind(relation)];
  if (!binding) throw new PermanentError(`The header names ${relation}, which the query does not read.`);
  return binding;
}

export function sliceType({ name, header }: Model<IncrementalHeader>, bindings: Bindings): string {
  const [driver = ''] = header.follows;
  const column = bindingOf(bindings, driver).columns.find((each) => each.name === header.by);
  if (!column) throw new PermanentError(`${name} follows ${driver} by ${header.by}, which that table lacks.`);
  return column.type;
}

export function holdsOneValue(file: DataFile, column: string): boolean {
  const bounds = boundsOf(file, column);
  return bounds !== undefined && bounds.min === bounds.max;
}

/** At least how many values of a column these files hold. */
export function valuesIn(files: readonly DataFile[], column: string): number {
  return new Set(files.map((file) => boundsOf(file, column)?.min)).size;
}

/** Defines `revisited`: the values of `by` in the stored rows that `changed` calls into question. */
async function defineRevisited(
  engine: Engine,
  session: Session,
  by: string,
  { column, range, where }: NonNullable<IncrementalHeader['revisits']>[string],
  stored: FileSet,
): Promise<void> {
  const { type } = columnNamed(stored, column);
  const [limits = { from: null, until: null }] = await session.rows<ValueRange>(
    `select low::varchar as "from", high::varchar as until from (${range}\n) as given(low, high)`,
  );
  const inRange = inRangeSql(identifier(column), identifier(column), limits, type);
  await searchFiles(engine, session, {
    into: 'revisited',
    fileSet: { ...stored, files: await filesInRange(session, stored.files, column, limits, type) },
    wantedSql: 'select 1',
    sql: `select distinct ${identifier(by)} from searched where ${inRange} and (${where}\n)`,
  });
}

/**
 * Fills the session's table `touched` with each `value` of the model's `by` column that these changes affect.
 * False if that may be any value.
 */
export async function findTouched(
  engine: Engine,
  session: Session,
  model: Model<IncrementalHeader>,
  bindings: Bindings,
  changes: Map<string, FileChanges>,
  stored: FileSet,
): Promise<boolean> {
  const { by, follows, lookups, touches, revisits, margin } = model.header;
  const followed = follows.map(tableBehind);
  const traced = [...followed, ...Object.keys({ ...lookups, ...touches, ...revisits })];
  const inputOf = (name: string): SeenInput => asSeenBy(model, stored, bindingOf(bindings, name));
  for (const [name, files] of changes) {
    if (!traced.includes(name) && !(await hasSameRows(session, inputOf(name), files))) return false;
  }

  const type = sliceType(model, bindings);
  const value = [{ name: 'value', type }];
  await session.defineTable('found', rowsSql(value, []));
  const add = (sql: string): Promise<void> => session.run(`insert into found select distinct * from (${sql}\n)`);

  for (const [name, { added, removed }] of changes) {
    const fileSet = inputOf(name);
    const [joinColumn, touchesSql, revisit] = [lookups[name], touches[name], revisits?.[name]];
    if (followed.includes(name)) {
      // A file of one value says what it touches without being read.
      const plain = [...added, ...removed].filter((file) => holdsOneValue(file, by));
      const mixed = (files: DataFile[]): DataFile[] => files.filter((file) => !holdsOneValue(file, by));
      const differingSql = type === 'DATE' ? changedDaysSql : changedValuesSql;
      await add(`${rowsSql(
        value,
        plain.map((file) => ({ value: boundsOf(file, by)?.min })),
      )}
        union all ${await differingSql(session, fileSet, { added: mixed(added), removed: mixed(removed) }, by)}`);
    } else if (joinColumn) {
      const key = identifier(joinColumn);
      const keysSql = await changedValuesSql(session, fileSet, { added, removed }, joinColumn);
      await session.defineTable('changed_keys', `from (${keysSql}) as keys(${key})`);
      const driver = bindingOf(bindings, follows[0] ?? '');
      const inRange = { ...driver, files: await filesHolding(session, driver, joinColumn, 'from changed_keys') };
      await searchFiles(engine, session, {
        into: 'joined',
        fileSet: { ...driver, files: await filesWithKeys(session, inRange, joinColumn, 'from changed_keys') },
        wantedSql: 'from changed_keys',
        sql: `select distinct ${identifier(by)} from searched semi join wanted using (${key})`,
      });
      await add('from joined');
    } else if (touchesSql) {
      await defineChanged(session, fileSet, { added, removed });
      await bindRelations(
        engine,
        session,
        model.reads.filter((relation) => touchesSql.includes(relation)),
        bindings,
      );
      await add(touchesSql);
    } else if (revisit) {
      await defineChanged(session, fileSet, { added, removed });
      await defineRevisited(engine, session, by, revisit, stored);
      await add('from revisited');
    }
  }
  await session.defineTable('touched', `select distinct * from (${widened('found', margin)}) where value is not null`);
  return true;
}

/** The values of a relation, and for dates the days within `margin` of them. */
export function widened(relation: string, margin: number): string {
  if (margin === 0) return `select value from ${relation}`;
  return `select value + days::int as value from ${relation}, range(${-margin}, ${margin + 1}) as offsets(days)`;
}
