import type { Engine } from '../../../shared/catalog/engine.js';
import { relationsIn } from '../../../shared/catalog/models/model.js';
import { seedSession } from '../../../shared/catalog/samples.js';
import { emptyRelationSql } from '../../../shared/lake/sql/text.js';
import { declaredColumns } from '../../../shared/steps/relations.js';

export const csv = (header: string, ...rows: string[]) => [header, ...rows, ''].join('\n');

/**
 * Answers a query by running the models behind it over the `given` tables, with no lake. A column that a given table
 * lacks is null, and the other sources and the dimensions are empty.
 */
export function evaluate(engine: Engine, given: Record<string, string>, sql: string, seed = 1) {
  return engine.lake.database.withSession(async (session) => {
    await seedSession(session, seed);
    const defined = new Set<string>();
    const define = async (name: string) => {
      if (defined.has(name)) return;
      defined.add(name);
      const model = engine.catalog.table(name).model!;
      if (given[name] || ['latest', 'dimension'].includes(model.header.kind)) {
        await session.defineTable(name, emptyRelationSql(await declaredColumns(engine, name)));
        if (given[name]) await session.run(`insert into ${name} by name (${given[name]})`);
        return;
      }
      for (const input of model.inputs) await define(input);
      await session.defineTable(name, model.sql);
    };
    for (const name of relationsIn(sql)) await define(name);
    return (await session.rows(sql)).map(Object.values);
  });
}
