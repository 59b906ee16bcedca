// node event-runs.js CHECKOUT EVENTS.jsonl MARK_URL: one warm worker takes each ten events in a run of their own, driven by
// that checkout's orchestrator. It fetches MARK_URL before and after each run, and prints the activities of the last.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';

const [checkout, events, markUrl] = process.argv.slice(2);
const load = (path) => import(pathToFileURL(join(checkout, 'dist', path)));
const handlers = new Map();
const require = createRequire(join(checkout, 'package.json'));
const { app } = require('@azure/functions');
app.eventHub = (name, { handler }) => handlers.set(name, handler);
app.timer = () => {};
(await load('functions/event-hub.js')).registerEventHub({ FREIGHTLAKE_EVENTS: 'unused' });
const [activities, { pipelineRun }] = await Promise.all(
  ['activities', 'orchestrator'].map((name) => load(`functions/run/${name}.js`)),
);
const logger = { log() {}, warn() {}, error: console.error };

/** Plays the Durable host, without its replays and its own storage. */
async function orchestrate(request) {
  const called = [];
  const df = {
    getInput: () => request,
    currentUtcDateTime: new Date(),
    createTimer: () => ({}),
    callActivity: (name, input) => ({ name, input }),
    Task: { all: (tasks) => ({ tasks }) },
  };
  const orchestration = pipelineRun({ df });
  let turn = orchestration.next();
  for (; !turn.done; turn = orchestration.next()) {
    for (const task of turn.value.tasks ?? []) {
      called.push(task.name);
      Object.assign(task, { result: { value: await activities[task.name](task.input, logger) }, isCompleted: true });
    }
  }
  if (turn.value.status !== 'succeeded') throw new Error(`The run ${turn.value.status}.`);
  return called.length;
}

const lines = readFileSync(events, 'utf8').trim().split('\n');
const counts = [];
for (let first = 0; first < lines.length; first += 10) {
  const batch = lines.slice(first, first + 10);
  const triggerMetadata = {
    partitionContext: { partitionId: '0' },
    sequenceNumberArray: batch.map((_line, i) => first + i),
    enqueuedTimeUtcArray: batch.map(() => new Date().toISOString()),
  };
  await handlers.get('captureEvents')(batch, { ...logger, triggerMetadata });
  await fetch(`${markUrl}/start`);
  counts.push(await orchestrate({ runId: `run-${first}`, trigger: 'events' }));
  await fetch(`${markUrl}/end`);
}
console.log(counts.at(-1));
process.exit();
