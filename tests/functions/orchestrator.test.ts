import fc from 'fast-check';
import { expect, test } from 'vitest';
import type { Ended } from '../../functions/run/activities.js';
import { replay } from './replay.js';

const run = { runId: 'r1', trigger: 'blob', startedAt: '2026-01-01T00:00:00.000Z', rebuild: [] };
const result = { outcome: 'published', rows: 1, warnings: [], ruleFailures: {} };
const PLAN = [
  { step: 'a', after: [] },
  { step: 'b', after: [] },
  { step: 'ab', after: ['a', 'b'] },
  { step: 'b2', after: ['b'] },
  { step: 'top', after: ['ab'] },
];
const UNITS: Record<string, number[]> = { intake: [2], a: [3, 2] };

type Input = { step?: string; round?: number; index?: number; ends?: Ended[] };
const labelOf = (name: string, { step, round, index }: Input) =>
  [name, step, round, index].filter((part) => part !== undefined).join(' ');
const fault = (permanent: boolean) => ({ fault: { message: 'broke', stack: 'at here', files: ['x.csv'], permanent } });

function usually(name: string, { step, round }: Input) {
  const units = UNITS[step!]?.[round!];
  const values: Record<string, unknown> = {
    beginRun: { run, intake: 'intake' },
    planSteps: PLAN,
    advanceStep: units ? { units } : { result },
    finishRun: { status: 'succeeded', needsFollowUp: false },
  };
  return { value: values[name] ?? null };
}

/** `scripted` gives the first answers to the calls that it names; an Error stands for a worker that dies. */
async function play(scripted: Record<string, object[]> = {}, pick?: (open: number) => number) {
  const perform = (name: string, input: Input) => {
    const answer = scripted[labelOf(name, input)]?.shift() ?? usually(name, input);
    if (answer instanceof Error) throw answer;
    return answer;
  };
  const played = await replay({ runId: 'r1', trigger: 'blob' }, perform, pick);
  const waves = played.waves.map((wave) => wave.map(({ name, input }) => labelOf(name, input)));
  const ends = (played.waves.flat().find(({ name }) => name === 'finishRun')?.input as Input | undefined)?.ends ?? [];
  const outcomes = Object.fromEntries(
    ends.map((end) => [end.step, end.result ? 'done' : (end.fault?.message.trim() ?? 'blocked')]),
  );
  return {
    ...played,
    waves,
    ends,
    outcomes,
    count: (label: string) => waves.flat().filter((each) => each === label).length,
  };
}

const ALL_DONE = { intake: 'done', a: 'done', b: 'done', ab: 'done', b2: 'done', top: 'done' };

test('files fan out, then tables and their units as dependencies allow', async () => {
  const { waves, output, outcomes } = await play();
  expect(waves).toEqual([
    ['beginRun'],
    ['advanceStep intake 0'],
    ['runUnit intake 0 0', 'runUnit intake 0 1'],
    ['advanceStep intake 1'],
    ['planSteps'],
    ['advanceStep a 0', 'advanceStep b 0'],
    ['runUnit a 0 0', 'runUnit a 0 1', 'runUnit a 0 2', 'advanceStep b2 0'],
    ['advanceStep a 1'],
    ['runUnit a 1 0', 'runUnit a 1 1'],
    ['advanceStep a 2'],
    ['advanceStep ab 0'],
    ['advanceStep top 0'],
    ['finishRun'],
  ]);
  expect(outcomes).toEqual(ALL_DONE);
  expect(output).toEqual({ runId: 'r1', status: 'succeeded' });
});

test('a run with nothing to do costs four activities', async () => {
  const { waves } = await play({ 'advanceStep intake 0': [{ value: { result } }], planSteps: [{ value: [] }] });
  expect(waves.flat()).toEqual(['beginRun', 'advanceStep intake 0', 'planSteps', 'finishRun']);
});

test('a passing fault is retried with back-off, and its siblings are not', async () => {
  const { count, pauses, outcomes } = await play({ 'runUnit a 0 1': [fault(false), fault(false)] });
  expect([count('runUnit a 0 0'), count('runUnit a 0 1')]).toEqual([1, 3]);
  expect(pauses).toEqual([2, 2, 6]);
  expect(outcomes).toEqual(ALL_DONE);
});

test.each([
  ['a permanent fault gets no retry', true, 1],
  ['a lasting fault gets three retries', false, 4],
])('%s, and blocks only what is downstream', async (_title, permanent, attempts) => {
  const { count, outcomes, ends } = await play({ 'runUnit a 0 1': Array(9).fill(fault(permanent)) });
  expect(count('runUnit a 0 1')).toBe(attempts);
  expect(outcomes).toEqual({ ...ALL_DONE, a: 'broke', ab: 'blocked', top: 'blocked' });
  expect(ends.find((end) => end.step === 'a')).toMatchObject(fault(permanent));
});

test('workers may die, and activities end in any order', async () => {
  await fc.assert(
    fc.asyncProperty(fc.infiniteStream(fc.nat()), async (choices) => {
      const died = new Error('worker died');
      const scripted = { 'runUnit a 0 0': [died, died], 'runUnit a 0 2': [died], 'advanceStep b 0': [died] };
      const { outcomes, count } = await play(scripted, (open) => choices.next().value % open);
      expect(outcomes).toEqual(ALL_DONE);
      expect([0, 1, 2].map((index) => count(`runUnit a 0 ${index}`))).toEqual([3, 1, 2]);
    }),
    { seed: 7, numRuns: 15 },
  );
});

test('a run waits for the lock, looking again at least every ten seconds', async () => {
  const { pauses, outcomes } = await play({ beginRun: Array(10).fill({ value: null }) });
  expect(pauses).toEqual([2, 3, 4, 5, 6, 7, 8, 9, 10, 10, 10]);
  expect(outcomes).toEqual(ALL_DONE);
});

test('tables are still brought up to date after a failed intake', async () => {
  expect((await play({ 'advanceStep intake 0': [fault(true)] })).outcomes).toEqual({ ...ALL_DONE, intake: 'broke' });
});

test('a failed plan is reported with the run', async () => {
  expect((await play({ planSteps: [fault(true)] })).outcomes).toEqual({ intake: 'done', plan: 'broke' });
});

test.each(['begin', 'finish'])('a run that cannot %s is logged, and fails', async (step) => {
  const { waves, error } = await play({ [`${step}Run`]: [fault(true)] });
  expect(waves.at(-1)).toEqual([`abortRun ${step}`]);
  expect(error?.message).toContain('broke');
});

test('a run that leaves input waiting asks for another', async () => {
  const { waves } = await play({ finishRun: [{ value: { status: 'succeeded', needsFollowUp: true } }] });
  expect(waves.at(-1)).toEqual(['followUp']);
});

test('a small run for events builds its tables in one activity, or hands over what that leaves', async () => {
  const forEvents = (rows: number, inPlace: object) => ({
    beginRun: [{ value: { run: { ...run, trigger: 'events' }, intake: 'intake' } }],
    'advanceStep intake 0': [{ value: { result: { ...result, rows } } }],
    runInPlace: [inPlace],
  });
  const whole = await play(forEvents(10, { value: { ends: [], summary: { status: 'succeeded' } } }));
  expect(whole.waves.flat()).toEqual(['beginRun', 'advanceStep intake 0', 'runInPlace']);
  expect(whole.output).toEqual({ runId: 'r1', status: 'succeeded' });

  const part = await play(forEvents(10, { value: { ends: [{ step: 'first', result }] } }));
  expect(part.outcomes).toEqual({ ...ALL_DONE, first: 'done' });
  expect((await play(forEvents(10, fault(true)))).outcomes).toEqual(ALL_DONE);
  expect((await play(forEvents(1_000_000, fault(true)))).count('runInPlace')).toBe(0);
});
