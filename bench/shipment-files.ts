import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import type { RunRecord } from '../shared/steps/run-record.js';
import type { Bench } from './harness.js';

export const ROWS_PER_DAY = 83_000;

export function generateDays(bench: Bench, days: number, rowsPerDay = ROWS_PER_DAY): Promise<string> {
  return bench.generate('shipments', { days, rows: days * rowsPerDay }, '--basic');
}

/** A sample's files, split into the history and each of its last few days. */
export function splitLastDays(folder: string, count: number): { history: string[]; days: string[][] } {
  const names = readdirSync(folder).sort();
  const dates = names.flatMap((name) => /^shipment_daily_(.*)\.csv$/.exec(name)?.[1] ?? []).slice(-count);
  const paths = (keep: (name: string) => boolean): string[] => names.filter(keep).map((name) => join(folder, name));
  return {
    history: paths((name) => !dates.some((date) => name.includes(date))),
    days: dates.map((date) => paths((name) => name.includes(date))),
  };
}

/** Steps overlap, so a stage's time runs from the end of the stage before it to the end of its own last step. */
export function stageTimes({ steps, startedAt, finishedAt }: RunRecord, seconds: number): string {
  const endOf = (pattern: RegExp): number =>
    Math.max(
      ...steps.filter(({ step }) => pattern.test(step)).map((step) => Date.parse(step.startedAt) + step.durationMs),
    );
  const marks = [
    Date.parse(startedAt),
    endOf(/^intake/),
    endOf(/^silver\.shipments$/),
    endOf(/^gold/),
    Date.parse(finishedAt ?? startedAt),
  ];
  const spans = ['bronze', 'silver', 'gold', 'checks'].map(
    (stage, i) => [stage, ((marks[i + 1] ?? 0) - (marks[i] ?? 0)) / 1000] as const,
  );
  const outside = seconds - spans.reduce((total, [, span]) => total + span, 0);
  return [['start and landing', outside] as const, ...spans]
    .map(([stage, span]) => `${stage} ${span.toFixed(1)} s`)
    .join(', ');
}
