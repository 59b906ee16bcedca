import type { OrchestrationContext } from 'durable-functions';
import { combineUpkeep, type UpkeepProgress } from '../../shared/operate/maintenance/upkeep-report.js';
import { call, callAll, pause, type Call, type Replayed } from './calls.js';
import { errorOf, type Outcome } from './fault.js';

export const UPKEEP_ORCHESTRATION = 'lakeUpkeep';

/** Longer than a waiting run's poll for the lock, so that it gets in between two turns. */
const BETWEEN_TURNS_SECONDS = 30;
const LOCK_POLL_SECONDS = 10;
const MAX_TURNS = 100;

export interface UpkeepRequest extends UpkeepProgress {
  /** The name under which the lock is held. */
  owner: string;
  startedAt: number;
}

export function assertMaintained({ failures }: Pick<UpkeepProgress, 'failures'>): void {
  if (failures.length === 0) return;
  throw new Error(failures.map(({ table, error }) => `${table} was not maintained: ${error}`).join('\n'));
}

/** Works through the unfinished tables in turns, an activity for each. What is left to do is always read from the lake. */
export function* lakeUpkeep(context: OrchestrationContext): Replayed<null> {
  const { owner, startedAt, ...before } = context.df.getInput<UpkeepRequest>();
  let { tables, unfinished } = before;
  const failures = [...before.failures];
  for (let count = 0; unfinished.length > 0 && count < MAX_TURNS; count++) {
    const results = yield* turn(context, owner, unfinished);
    tables = combineUpkeep([...tables, ...results.flatMap((result) => result.tables)]);
    failures.push(...results.flatMap((result) => result.failures));
    unfinished = results.flatMap((result) => result.unfinished);
  }
  failures.push(...unfinished.map((table) => ({ table, error: `${MAX_TURNS} turns were not enough.` })));
  const finished = yield* call(context, 'finishUpkeep', { tables, failures, startedAt });
  if ('fault' in finished) throw errorOf(finished.fault);
  assertMaintained({ failures });
  return null;
}

function* turn(context: OrchestrationContext, owner: string, tables: string[]): Replayed<UpkeepProgress[]> {
  const deadline = yield* begin(context, owner);
  const calls = tables.map((table): Call => ({ name: 'upkeepTables', input: { owner, tables: [table], deadline } }));
  const outcomes = (yield* callAll(context, calls)) as Outcome<UpkeepProgress>[];
  yield* call(context, 'endUpkeepTurn', { owner });
  return outcomes.map((outcome, i) =>
    'value' in outcome
      ? outcome.value
      : { tables: [], failures: [{ table: tables[i] ?? '', error: outcome.fault.message }], unfinished: [] },
  );
}

function* begin(context: OrchestrationContext, owner: string): Replayed<number> {
  for (let seconds = BETWEEN_TURNS_SECONDS; ; seconds = LOCK_POLL_SECONDS) {
    yield* pause(context, seconds);
    const begun = yield* call(context, 'beginUpkeepTurn', { owner });
    if ('fault' in begun) {
      yield* call(context, 'endUpkeepTurn', { owner });
      throw errorOf(begun.fault);
    }
    if (begun.value !== null) return begun.value;
  }
}
