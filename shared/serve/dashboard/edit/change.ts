import { counted } from '../../../base/words.js';
import type { Engine } from '../../../catalog/engine.js';
import type { Landing } from '../../../ingest/landing/landing.js';
import { runLocally } from '../../../run/run-locally.js';
import type { RunRecord } from '../../../steps/run-record.js';
import type { Outcome, Progress } from '../layout/edit-protocol.js';

/** One change to the lake, which someone is watching. */
export interface Change {
  engine: Engine;
  report: (progress: Progress) => void;
}

export function onWaitOf({ report }: Change): () => void {
  return () => report({ text: 'Waiting for another run to end' });
}

export function runChange(change: Change, landing?: Landing): Promise<RunRecord> {
  return runLocally(change.engine, {
    landing,
    trigger: 'dashboard',
    onWait: onWaitOf(change),
    onProgress: ({ done, total }) =>
      change.report({ text: done === 0 ? 'Reading files' : 'Updating the tables', share: done / total }),
  });
}

export function problemsOf({ files, failures }: RunRecord): string[] {
  return [
    ...files.filter(({ status }) => status === 'REFUSED').map(({ name, message }) => `Refused ${name}: ${message}`),
    ...failures.map(({ step, error }) => `Failed at ${step}: ${error}`),
  ];
}

/** The run's summary, under a headline. */
export function outcomeOf(headline: string, record: RunRecord): Outcome {
  const { steps, balances, summaries = [] } = record;
  const updated = steps.filter(({ step, outcome }) => outcome === 'published' && /^(silver|gold)\./.test(step));
  const isAccounted = balances.length > 0 && balances.every(({ passed }) => passed);
  return {
    isDone: true,
    headline,
    lines: [
      `${isAccounted ? 'Every row is accounted for. ' : ''}Updated ${counted(updated.length, 'table')}.`,
      ...summaries.flatMap(({ text }) => text.split('\n')),
    ],
    // A page does here what that command does.
    warnings: [
      ...problemsOf(record),
      ...record.warnings.map((text) => text.replace(/ See "freightlake rejects.*/, '')),
    ],
    balances: balances.map(({ source, change, total }) => ({ source, ...change, total: total.accepted })),
    links: [],
  };
}

export function failure(headline: string, warnings: string[], lines: string[] = []): Outcome {
  return { isDone: false, headline, lines, warnings, balances: [], links: [] };
}
