import type { Engine } from '../catalog/engine.js';
import { dimensionColumns, keyedMembersSql } from '../catalog/models/dimension.js';
import type { DimensionHeader } from '../catalog/models/header.js';
import type { Model } from '../catalog/models/model.js';
import type { Session } from '../lake/sql/session.js';
import { identifier, identifiers, rowsSql } from '../lake/sql/text.js';
import { bindingsOf, type Freshness } from '../steps/freshness.js';
import { bindRelations } from '../steps/relations.js';
import { knownParents } from './contest/kept-rows.js';
import { definePrevious } from './previous.js';

/** The progress keeps the key of each member that has left, under a digest of the member. */
const DEPARTED = 'departed:';

export interface Members {
  warnings: string[];
  progress: Record<string, number>;
}

/** Defines `members`: the query's rows, and those that it would yield if no key had been deleted. */
async function defineQueried(engine: Engine, session: Session, model: Model, freshness: Freshness): Promise<void> {
  await session.defineTable('members', model.sql);
  const known = await knownParents(engine, model);
  if (Object.keys(known).length === 0) return;
  const bindings = await bindingsOf(engine, freshness);
  const same = model.header.grain.map(identifier).map((name) => `once.${name} is not distinct from members.${name}`);
  await bindRelations(engine, session, model.reads, { ...bindings, ...known });
  await session.run(`insert into members from (${model.sql}) as once anti join members on ${same.join(' and ')}`);
  await bindRelations(engine, session, model.reads, bindings);
}

/**
 * Defines `this`, a dimension's next version. A member leaves only with a withdrawn or re-read file. Its key is not
 * given to another, and is its own again if it comes back.
 */
export async function defineMembers(
  engine: Engine,
  session: Session,
  model: Model<DimensionHeader>,
  freshness: Freshness,
  isRebuild: boolean,
): Promise<Members> {
  const { base, movedMarks } = freshness;
  const { header } = model;
  await defineQueried(engine, session, model, freshness);
  const queried = await session.describe('from members');
  const isKept = await definePrevious(session, base, dimensionColumns(header, queried), isRebuild);
  const [key, grain] = [identifier(header.surrogate), identifiers(header.grain)];
  const entry = `'${DEPARTED}' || md5(json_array(${grain})::varchar)`;

  const departed = Object.entries(isKept ? (base?.progress ?? {}) : {})
    .filter(([name, value]) => name.startsWith(DEPARTED) && value >= header.firstKey)
    .map(([_entry, _key]) => ({ _entry, _key }));
  if (departed.length > 0) {
    const columns = [
      { name: '_entry', type: 'VARCHAR' },
      { name: '_key', type: 'BIGINT' },
    ];
    await session.run(`
      insert into previous by name
      select distinct ${grain}, _key as ${key} from members join (${rowsSql(columns, departed)}) on _entry = ${entry}
      where _entry not in (select ${entry} from previous)`);
  }
  const mayLeave = !header.keepsMembers && movedMarks.some(({ kind }) => kind === 'lost');
  const leaving = mayLeave
    ? await session.rows<{ _entry: string; _key: number }>(
        `delete from previous where ${entry} not in (select ${entry} from members) returning ${entry} as _entry, ${key} as _key`,
      )
    : [];
  const firstKey = [...departed, ...leaving].reduce((first, { _key }) => Math.max(first, _key + 1), header.firstKey);
  await session.defineTable(
    'this',
    keyedMembersSql({ ...header, firstKey }, queried, await session.describe('from previous')),
  );
  return {
    warnings: isKept ? [] : [`${model.name} could not be read, so its surrogate keys were given afresh.`],
    progress: Object.fromEntries(leaving.map(({ _entry, _key }) => [_entry, _key])),
  };
}
