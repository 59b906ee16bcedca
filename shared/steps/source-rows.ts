import type { Engine } from '../catalog/engine.js';
import { sourceOf } from '../catalog/models/keying.js';
import { tableBehind, type Model } from '../catalog/models/model.js';
import type { Session } from '../lake/sql/session.js';
import { identifier } from '../lake/sql/text.js';
import { bindRelations, type Binding, type Bindings } from './relations.js';

/** Defines what a model that takes in a source reads, but for that source. */
export async function bindOtherInputs(engine: Engine, session: Session, model: Model, inputs: Bindings): Promise<void> {
  const others = model.reads.filter((relation) => tableBehind(relation) !== `bronze.${sourceOf(model)}`);
  await bindRelations(engine, session, others, inputs);
}

/**
 * Defines what the model reads of its source, over some bronze rows. With `keyed` it is given the rejected rows too, to
 * learn their keys, and `received.x` is defined in any case.
 */
export async function bindSourceRows(
  engine: Engine,
  session: Session,
  model: Model,
  rows: Binding,
  which: 'valid' | 'keyed',
): Promise<void> {
  const source = sourceOf(model);
  const bindings = { [`bronze.${source}`]: rows };
  const relations = model.reads.filter((relation) => tableBehind(relation) === `bronze.${source}`);
  if (which === 'valid') return bindRelations(engine, session, relations, bindings);
  const others = relations.filter((relation) => relation.startsWith('bronze.'));
  await bindRelations(engine, session, [`received.${source}`, ...others], bindings);
  await session.defineView(`source.${source}`, `from received.${identifier(source)} where _left_out is null`);
}
