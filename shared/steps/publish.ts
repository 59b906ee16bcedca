import { addCounts, sum } from '../base/batches.js';
import type { Engine } from '../catalog/engine.js';
import type { Model } from '../catalog/models/model.js';
import type { DataFile, Snapshot } from '../lake/delta/types.js';
import type { Column } from '../lake/sql/text.js';
import type { Findings } from './audits.js';
import { RESTATED_AT, type Freshness } from './freshness.js';
import { OvertakenError, type StepResult } from './step.js';

/** What a step was planned against. It is published only if that still stands. */
export interface Target {
  baseVersion: number | null;
  baseDataVersion: number | null;
  progress: Record<string, number>;
  restated: boolean;
}

export function targetOf({ base, progress }: Freshness, restated: boolean): Target {
  return { baseVersion: base?.version ?? null, baseDataVersion: base?.dataVersion ?? null, progress, restated };
}

/** What one unit stored and found. */
export interface Written extends Findings {
  columns: Column[];
  files: DataFile[];
  rows: number;
}

export interface Publication {
  columns: Column[];
  add: DataFile[];
  remove: DataFile[];
  details?: Record<string, string>;
}

/** The snapshot to commit on, or `done` if an earlier attempt at this step has published already. */
export async function baseFor({ lake }: Engine, name: string, target: Target): Promise<Snapshot | undefined | 'done'> {
  const current = await lake.table(name).snapshot();
  if ((current?.version ?? null) === target.baseVersion) return current;
  const isDone = Object.entries(target.progress).every(([key, value]) => current?.progress[key] === value);
  if (isDone) return 'done';
  throw new OvertakenError(name);
}

/** The one commit that makes a step's files, and the progress that they stand for, visible. */
export async function publish(engine: Engine, model: Model, target: Target, change: Publication): Promise<void> {
  const base = await baseFor(engine, model.name, target);
  if (base === 'done') return;
  const restatedAt = target.restated ? { [RESTATED_AT]: (base?.version ?? -1) + 1 } : undefined;
  const isEmpty = base && change.add.length + change.remove.length === 0;
  const { outcome } = await engine.lake.table(model.name).commit(base, {
    ...change,
    operation: isEmpty ? 'CONFIRM' : base && target.restated ? 'RESTATE' : 'WRITE',
    partitionBy: model.header.partition,
    progress: { ...target.progress, ...restatedAt },
  });
  if (outcome === 'conflicted') throw new OvertakenError(model.name);
}

export function published(outputs: readonly Omit<Written, 'columns' | 'files'>[]): StepResult {
  return {
    outcome: 'published',
    rows: sum(outputs.map((output) => output.rows)),
    warnings: [...new Set(outputs.flatMap((output) => output.warnings))],
    ruleFailures: addCounts(outputs.map((output) => output.ruleFailures)),
  };
}

/** A unit planned under one model must not be worked under another, as after a deployment in mid-run. */
export function checkSameLogic(model: Model, logic: number): void {
  if (model.logic !== logic) throw new OvertakenError(`The model or a setting of ${model.name}`);
}
