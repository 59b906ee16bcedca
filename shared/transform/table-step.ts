import { takesInSource } from '../catalog/models/keying.js';
import type { Model } from '../catalog/models/model.js';
import { freshnessOf, isFresh } from '../steps/freshness.js';
import { OvertakenError, UNCHANGED, type Step, type StepContext } from '../steps/step.js';
import { refreshWhole } from './full.js';
import { IncrementalBuilder } from './incremental.js';
import { LatestBuilder } from './latest.js';
import type { TableBuilder } from './table-builder.js';

function builderFor(context: StepContext, model: Model): TableBuilder | undefined {
  const { header } = model;
  if (takesInSource(model)) return new LatestBuilder(context, model);
  return header.kind === 'incremental' ? new IncrementalBuilder(context, { ...model, header }) : undefined;
}

/** Guards against a run that has lost its lock: a table built from inputs that disagree would stay wrong. */
async function checkInputsAreFresh({ engine }: StepContext, model: Model): Promise<void> {
  for (const input of engine.catalog.models.filter(
    ({ name, domain }) => domain === model.domain && model.inputs.includes(name),
  )) {
    if (!isFresh(await freshnessOf(engine, input))) throw new OvertakenError(`An input of ${input.name}`);
  }
}

/** The step that brings one table up to date. */
export function tableStep(context: StepContext, model: Model): Step {
  const builder = builderFor(context, model);
  const inRounds = (): TableBuilder => {
    if (!builder) throw new Error(`${model.name} is built in one piece, and has no units.`);
    return builder;
  };
  return {
    async start() {
      const freshness = await freshnessOf(context.engine, model, context.run.rebuild);
      if (isFresh(freshness)) return { result: UNCHANGED };
      await checkInputsAreFresh(context, model);
      return builder ? builder.plan(freshness) : { result: await refreshWhole(context, model, freshness) };
    },
    work: (unit) => inRounds().work(unit),
    next: (state, outputs) => inRounds().next(state, outputs),
  };
}
