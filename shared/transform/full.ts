import { fingerprint } from '../base/hash.js';
import type { Model } from '../catalog/models/model.js';
import { rowCount } from '../lake/delta/scan.js';
import { writeDataFiles } from '../lake/delta/write-files.js';
import { tableRoot } from '../lake/lake.js';
import { identifier } from '../lake/sql/text.js';
import { audit } from '../steps/audits.js';
import { bindingsOf, progressOf, type Freshness } from '../steps/freshness.js';
import { publish, published, targetOf } from '../steps/publish.js';
import { bindRelations } from '../steps/relations.js';
import type { StepContext, StepResult } from '../steps/step.js';
import { conflictsOf } from './contest/kept-rows.js';
import { defineMembers, type Members } from './dimension-members.js';
import { contentHash } from './previous.js';

const CONTENT = 'content';

/** Recomputes a small table whole. If its rows come out the same, its readers are not disturbed. */
export function refreshWhole({ engine, run }: StepContext, model: Model, freshness: Freshness): Promise<StepResult> {
  const { base } = freshness;
  const { header } = model;
  const isRebuild = run.rebuild.includes(model.name);
  return engine.lake.database.withSession(async (session) => {
    const conflicts = header.kind === 'full' && header.conflictsOf && (await conflictsOf(engine, header.conflictsOf));
    await bindRelations(engine, session, model.reads, { ...(await bindingsOf(engine, freshness)), ...conflicts });
    const computed = await model.function?.compute(session, engine.settings);
    let members: Members = { warnings: [], progress: {} };
    if (header.kind === 'dimension') {
      members = await defineMembers(engine, session, { ...model, header }, freshness, isRebuild);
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
    target.progress = { ...target.progress, ...members.progress, [CONTENT]: content };
    const remove = isSame ? [] : (base?.files ?? []);
    await publish(engine, model, target, { columns, add: files, remove, details: computed?.details });
    const result = published([
      { ...findings, warnings: [...members.warnings, ...findings.warnings], rows: rowCount(files) },
    ]);
    return isSame ? { ...result, outcome: 'unchanged' } : result;
  });
}
