import type { Freshness } from '../steps/freshness.js';
import type { Round, Step } from '../steps/step.js';

/** A step for one kind of model, which starts from a table known to be behind. */
export interface TableBuilder<State = unknown, Unit = unknown, Output = unknown> extends Omit<
  Step<State, Unit, Output>,
  'start'
> {
  plan(freshness: Freshness): Promise<Round<State, Unit>>;
}
