import {
  createOrchestrator,
  DummyOrchestrationContext,
  DurableOrchestrationInput,
} from 'durable-functions/lib/src/util/testingUtils.js';
import { pipelineRun } from '../../functions/run/orchestrator.js';

const EVENT = { executionStarted: 0, taskCompleted: 5, taskFailed: 6, timerFired: 11, orchestratorStarted: 12 };

type Action = { functionName?: string; input?: unknown; fireAt?: Date; compoundActions?: Action[] };

const leaves = (actions: Action[]): Action[] =>
  actions.flatMap((action) => (action.compoundActions ? leaves(action.compoundActions) : action));

/**
 * Plays the Durable host: it hands the library's real executor the whole history again after every single event, and
 * fails if the orchestrator's past decisions change. `perform` is an activity; if it throws, its worker has died.
 */
export async function replay(
  request: object,
  perform: (name: string, input: never) => unknown,
  pick: (open: number) => number = () => 0,
  orchestrator: Parameters<typeof createOrchestrator>[0] = pipelineRun,
) {
  const handler = createOrchestrator(orchestrator);
  const history: object[] = [];
  const waves: { name: string; input: never }[][] = [];
  const pauses: number[] = [];
  const open: number[] = [];
  let decided: Action[] = [];
  let now = Date.now();

  function append(event: object) {
    const common = { Timestamp: new Date(now), EventId: -1, IsPlayed: false };
    history.push({ ...common, EventType: EVENT.orchestratorStarted }, { ...common, ...event });
  }

  append({ EventType: EVENT.executionStarted });
  for (;;) {
    const trigger = new DurableOrchestrationInput('instance', history as never, request);
    const state = await handler(trigger, new DummyOrchestrationContext() as never).catch((error: Error) => error);
    if (state instanceof Error) return { error: state, waves, pauses };
    if (state.isDone && open.length > 0) throw new Error('The orchestration ended while activities were running.');
    if (state.isDone) return { output: state.output, waves, pauses };

    const actions = leaves(state.actions.flat() as Action[]);
    if (JSON.stringify(actions.slice(0, decided.length)) !== JSON.stringify(decided))
      throw new Error('The replay diverged.');
    const fresh = actions.slice(decided.length);
    open.push(...fresh.map((_action, index) => decided.length + index));
    if (fresh[0]?.functionName)
      waves.push(fresh.map(({ functionName, input }) => ({ name: functionName!, input: input as never })));
    decided = actions;

    const [id] = open.splice(pick(open.length), 1);
    if (id === undefined) throw new Error('The orchestration waits for nothing.');
    const { functionName, input, fireAt } = actions[id]!;
    if (fireAt) {
      pauses.push((fireAt.getTime() - now) / 1000);
      now = fireAt.getTime();
      append({ EventType: EVENT.timerFired, TimerId: id });
      continue;
    }
    try {
      const result = await perform(functionName!, JSON.parse(JSON.stringify(input)) as never);
      append({ EventType: EVENT.taskCompleted, TaskScheduledId: id, Result: JSON.stringify(result) });
    } catch (error) {
      append({ EventType: EVENT.taskFailed, TaskScheduledId: id, Reason: (error as Error).message, Details: '' });
    }
  }
}
