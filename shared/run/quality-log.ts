import { fingerprint } from '../base/hash.js';
import type { Engine } from '../catalog/engine.js';
import { DQ_METRICS, DQ_RULE_FAILURES, type SystemTable } from '../catalog/models/system-tables.js';
import type { Run, StepResult } from '../steps/step.js';
import { writeSystemRows } from '../steps/system-rows.js';
import type { Reconciliation } from './reconcile.js';

/** Appends a run's reconciliation and rule failures to the `ops` tables, once, and only if there are any. */
export async function recordQuality(
  { lake }: Engine,
  { runId }: Run,
  { metrics, progress }: Reconciliation,
  steps: readonly { step: string; result?: StepResult }[],
): Promise<void> {
  const stamp = { run_id: runId, checked_at: new Date().toISOString() };
  const append = async (table: SystemTable, rows: object[], counts = {}): Promise<void> => {
    if (rows.length === 0) return;
    const base = await lake.table(table.name).snapshot();
    const lastRun = fingerprint(runId);
    if (base?.progress.lastRun === lastRun) return;
    await writeSystemRows(lake, table, base, {
      rows: rows.map((row) => ({ ...row, ...stamp })),
      progress: { ...counts, lastRun },
    });
  };
  const failures = steps.flatMap(({ step, result }) =>
    Object.entries(result?.ruleFailures ?? {})
      .filter(([, count]) => count > 0)
      .map(([rule, count]) => ({ table_name: step, rule, failed_count: count })),
  );
  await append(DQ_RULE_FAILURES, failures);
  await append(DQ_METRICS, metrics, progress);
}
