import type { Engine } from '../../catalog/engine.js';
import { sourceOf, takesInSource } from '../../catalog/models/keying.js';
import type { Model } from '../../catalog/models/model.js';
import { identifier } from '../../lake/sql/text.js';
import { ErasedKeys } from '../../steps/erased-keys.js';
import { fileBatches } from '../../steps/file-batches.js';
import { bindRelations, declaredColumns, latestFileSet, type Binding } from '../../steps/relations.js';
import { SourceKeys } from '../../steps/source-keys.js';

/**
 * The erased keys of a parent that a child's rows name. The lake has only their hashes, so the child's ids are hashed
 * to find them. Undefined if there is none.
 */
export async function erasedParents(engine: Engine, parent: Model, child: Model): Promise<Binding['bareKeys']> {
  const shapes = takesInSource(child) ? (await ErasedKeys.read(engine)).shapes(sourceOf(parent)) : [];
  if (shapes.length === 0) return undefined;
  const keys = new SourceKeys(engine, sourceOf(parent));
  const types = await declaredColumns(engine, parent.name);
  const { name: source, columns } = engine.catalog.source(sourceOf(child));
  const ids = columns.filter(({ name, type }) => (type === 'text' || type === 'integer') && child.sql.includes(name));

  const queries = shapes.flatMap(({ names, matchSql }) => {
    const targets = names.flatMap((name) => types.find((column) => column.name === keys.columnFor(name)) ?? []);
    const isNamedAlike = names.every((name) => columns.some((column) => column.name === name));
    // One column may go by any name in the child, whereas several must have the parent's.
    const ways = names.length === 1 ? ids.map(({ name }) => [name]) : isNamedAlike ? [names] : [];
    return (targets.length === names.length ? ways : []).flatMap((way) =>
      ['', 'upper', 'lower'].map((fold) => {
        const values = targets.map(
          ({ name, type }, i) =>
            `try_cast(${fold}(${identifier(way[i] ?? '')}::varchar) as ${type}) as ${identifier(name)}`,
        );
        return `select to_json(named)::varchar from (select distinct ${values.join(', ')} from ids) as named
          where ${matchSql(targets.map(({ name }) => identifier(name)))}`;
      }),
    );
  });

  const found = new Set<string>();
  const bronze = await latestFileSet(engine, `bronze.${source}`);
  for (const files of queries.length > 0 ? fileBatches(bronze.files) : []) {
    await engine.lake.database.withSession(async (session) => {
      await bindRelations(engine, session, [`received.${source}`], { [`bronze.${source}`]: { ...bronze, files } });
      const sql = `with ids as materialized (from received.${identifier(source)}) ${queries.join(' union ')}`;
      for (const key of await session.values<string>(sql)) found.add(key);
    });
  }
  return found.size > 0 ? [...found].map((key) => JSON.parse(key) as Record<string, string | null>) : undefined;
}
