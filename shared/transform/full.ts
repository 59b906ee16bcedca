import { PermanentError } from '../base/errors.js';
import { fingerprint } from '../base/hash.js';
import { dimensionColumns, keyedMembersSql } from '../catalog/models/dimension.js';
import type { DimensionHeader } from '../catalog/models/header.js';
import type { Model } from '../catalog/models/model.js';
import { scanSql } from '../lake/delta/scan.js';
import type { Snapshot } from '../lake/delta/types.js';
import { writeDataFiles } from '../lake/delta/write-files.js';
import { tableRoot } from '../lake/lake.js';
import type { Session } from '../lake/sql/session.js';
import { emptyRelationSql, identifier, identifiers, type Column } from '../lake/sql/text.js';
import { MissingFileError } from '../lake/storage/storage.js';
import { audit } from '../steps/audits.js';
import { bindingsOf, progressOf, type Freshness } from '../steps/freshness.js';
import { publish, published, targetOf } from '../steps/publish.js';
import { bindRelations } from '../steps/relations.js';
import type { StepContext, StepResult } from '../steps/step.js';

const CONTENT = 'content';

/** Equal for the same rows in any order. */
export async function contentHash(session: Session, relation: string, columns: Column[]): Promise<number> {
  const rowHash = `hash(${identifiers(columns.map(({ name }) => name))})`;
  return fingerprint([columns, await session.rows(`select count(*), sum(${rowHash})::varchar from ${relation}`)]);
}

/**
 * Loads a table's last version as the relation `previous`. A rebuild is the cure for a damaged table, so it goes on
 * without one that cannot be read, and gets false.
 */
export async function definePrevious(
  session: Session,
  base: Snapshot | undefined,
  columns: Column[],
  isRebuild: boolean,
): Promise<boolean> {
  try {
    await session.defineTable('previous', base ? await scanSql(session, base) : emptyRelationSql(columns));
    return true;
  } catch (error) {
    if (!isRebuild || !(error instanceof MissingFileError || error instanceof PermanentError)) throw error;
    await session.defineTable('previous', emptyRelationSql(columns));
    return false;
  }
}

async function defineMembers(
  session: Session,
  { name, sql }: Model,
  header: DimensionHeader,
  base: Snapshot | undefined,
  isRebuild: boolean,
): Promise<string[]> {
  await session.defineTable('members', sql);
  const queried = await session.describe('from members');
  const kept = await definePrevious(session, base, dimensionColumns(header, queried), isRebuild);
  await session.defineTable('this', keyedMembersSql(header, queried, await session.describe('from previous')));
  return kept ? [] : [`${name} could not be read, so its surrogate keys were given afresh.`];
}

/** Recomputes a small table whole. If its rows come out the same, its readers are not disturbed. */
export function refreshWhole({ engine, run }: StepContext, model: Model, freshness: Freshness): Promise<StepResult> {
  const { base } = freshness;
  const { header } = model;
  const isRebuild = run.rebuild.includes(model.name);
  return engine.lake.database.withSession(async (session) => {
    await bindRelations(engine, session, model.reads, await bindingsOf(engine, freshness));
    const computed = await model.function?.compute(session, engine.settings);
    const warnings: string[] = [];
    if (header.kind === 'dimension') {
      warnings.push(...(await defineMembers(session, model, header, base, isRebuild)));
    } else {
      const casts = model.function?.columns.map(
        ({ name, type }) => `${identifier(name)}::${type} as ${identifier(name)}`,
      );
      await session.defineTable('this', computed ? `select ${casts?.join(', ')} from (${computed.sql})` : model.sql);
    }
    const findings = await audit(session, model);
    const columns = await session.describe('from this');
    const content = fingerprint([await contentHash(session, 'this', columns), header.partition]);
    const isSame = !isRebuild && progressOf(base, CONTENT) === content;
    const { files } = isSame
      ? { files: [] }
      : await writeDataFiles(session, {
          root: tableRoot(model.name),
          sql: 'from this',
          columns,
          partitionBy: header.partition,
        });

    const target = targetOf(freshness, isRebuild || JSON.stringify(base?.columns) !== JSON.stringify(columns));
    target.progress = { ...target.progress, [CONTENT]: content };
    const remove = isSame ? [] : (base?.files ?? []);
    await publish(engine, model, target, { columns, add: files, remove, details: computed?.details });
    const rows = isSame ? 0 : await session.count('this');
    const result = published([{ ...findings, warnings: [...warnings, ...findings.warnings], rows }]);
    return isSame ? { ...result, outcome: 'unchanged' } : result;
  });
}
