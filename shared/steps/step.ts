import type { Engine } from '../catalog/engine.js';
import type { Fates, FileReport, FileStatus } from './run-record.js';

/** Names a run to every machine that works on it. */
export interface Run {
  runId: string;
  trigger: string;
  startedAt: string;
  /** Tables to recompute whole, whether or not they are behind. */
  rebuild: string[];
  /** It takes snapshots that delete most of their table, those refused before included. */
  force?: boolean;
}

export interface StepContext {
  engine: Engine;
  run: Run;
}

export interface StepResult {
  outcome: 'published' | 'unchanged';
  rows: number;
  warnings: string[];
  /** Rows that failed each rule. */
  ruleFailures: Record<string, number>;
  /** From a table that takes in a source. */
  fates?: Fates;
  intake?: { files: FileReport[]; fileCounts: Record<FileStatus, number> };
}

export const UNCHANGED: StepResult = { outcome: 'unchanged', rows: 0, warnings: [], ruleFailures: {} };

/** Either the step's end, or units that may run anywhere, in any order, more than once. All of it is JSON. */
export type Round<State, Unit> = { result: StepResult } | { state: State; units: Unit[] };

export interface Step<State = unknown, Unit = unknown, Output = unknown> {
  start(): Promise<Round<State, Unit>>;
  /** Stores files under fresh names and commits nothing, so a repeat does no harm. */
  work(unit: Unit): Promise<Output>;
  /** Plans a further round, or publishes. `outputs` are in the order of the units. */
  next(state: State, outputs: Output[]): Promise<Round<State, Unit>>;
}

/** Another writer got in between. Planning again from the lake's new state cures it. */
export class OvertakenError extends Error {
  override name = 'OvertakenError';

  constructor(table: string) {
    super(`${table} was changed by another process while this run worked on it. The next run catches up.`);
  }
}

/** For the length of one locked piece of work, each table's log need be read only once. */
export function holding(engine: Engine): Engine {
  return { ...engine, lake: engine.lake.held() };
}
