import type { Engine } from '../catalog/engine.js';
import { sourceOf } from '../catalog/models/keying.js';
import { tableBehind, type Model } from '../catalog/models/model.js';
import type { Session } from '../lake/sql/session.js';
import { bindRelations, type Binding, type Bindings } from './relations.js';

export const ROW_ID = '_arrival, _source_row';

/** Which of a source's rows its model is given. `keyed` has the rejected ones too, to learn their keys. */
const CONDITIONS = { valid: '_left_out is null and _reject_reason is null', keyed: '_left_out is null' };

/** Defines what a model that takes in a source reads, but for that source. */
export async function bindOtherInputs(engine: Engine, session: Session, model: Model, inputs: Bindings): Promise<void> {
  const others = model.reads.filter((relation) => tableBehind(relation) !== `bronze.${sourceOf(model)}`);
  await bindRelations(engine, session, others, inputs);
}

/** Defines `received.x` and `source.x` over some of the bronze rows of the model's source. */
export async function bindSourceRows(
  engine: Engine,
  session: Session,
  model: Model,
  rows: Binding,
  which: keyof typeof CONDITIONS,
): Promise<void> {
  const source = sourceOf(model);
  const relations = [`received.${source}`, ...model.reads.filter((relation) => relation === `bronze.${source}`)];
  await bindRelations(engine, session, relations, { [`bronze.${source}`]: rows });
  await session.defineView(`source.${source}`, `from received."${source}" where ${CONDITIONS[which]}`);
}
