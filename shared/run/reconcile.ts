import { sum } from '../base/batches.js';
import { counted, formatCount } from '../base/words.js';
import type { Engine } from '../catalog/engine.js';
import { sourceOf, takesInSource } from '../catalog/models/keying.js';
import type { Model } from '../catalog/models/model.js';
import { DQ_METRICS } from '../catalog/models/system-tables.js';
import { rowCount } from '../lake/delta/scan.js';
import { LEFT_OUT, type RowCounts, type SourceBalance } from '../steps/run-record.js';
import { DUPLICATES, readSetAside, withDisposition } from '../transform/contest/set-aside.js';

const WARN_ABOVE_REJECTED_SHARE = 0.05;

/** A row of `ops.dq_metrics`, before it is stamped with its run. */
export interface Metric {
  layer: string;
  table_name: string;
  source_count: number;
  target_count: number;
  rejected_count: number;
  duplicate_count: number;
  filtered_count: number;
  combined_count: number;
  deleted_count: number;
  withdrawn_count: number;
  passed: boolean;
}

export interface Reconciliation {
  /** Sources whose counts moved, or do not add up. */
  balances: SourceBalance[];
  /** Only those that differ from the last ones recorded. */
  metrics: Metric[];
  /** The counts to record with them. */
  progress: Record<string, number>;
  faults: string[];
}

async function rowsIn({ lake }: Engine, table: string): Promise<number> {
  return rowCount((await lake.table(table).snapshot())?.files ?? []);
}

type Counts = Required<RowCounts>;

const NO_ROWS: Counts = {
  received: 0,
  accepted: 0,
  duplicate: 0,
  rejected: 0,
  outliers: 0,
  filtered: 0,
  combined: 0,
  deleted: 0,
  withdrawn: 0,
};

/** Each count comes from a different table, so a lost or doubled row shows as a sum that does not hold. */
async function countSource(engine: Engine, model: Model, source: string): Promise<Counts> {
  const { lake, catalog } = engine;
  const setAside = (await readSetAside(lake, model.name, await lake.table(model.name).snapshot())) ?? [];
  const listed = async (role: 'rejects' | 'outliers'): Promise<number> =>
    sum(
      await Promise.all(
        catalog.models.filter(({ header }) => header[role] === source).map(({ name }) => rowsIn(engine, name)),
      ),
    );
  const rejectedLater = await listed('rejects');
  return {
    ...NO_ROWS,
    received: await rowsIn(engine, `bronze.${source}`),
    accepted: (await rowsIn(engine, model.name)) - rejectedLater,
    duplicate: rowCount(withDisposition(setAside, ...DUPLICATES)),
    rejected: rowCount(withDisposition(setAside, 'rejected', 'waiting')) + rejectedLater,
    outliers: await listed('outliers'),
    ...Object.fromEntries(LEFT_OUT.map((kind) => [kind, rowCount(withDisposition(setAside, kind))])),
  };
}

function accountedFor(counts: Counts): number {
  return counts.accepted + counts.duplicate + counts.rejected + sum(LEFT_OUT.map((kind) => counts[kind]));
}

function metricOf(table: string, counts: Counts): Metric {
  const [layer = '', name = ''] = table.split('.');
  return {
    layer,
    table_name: name,
    source_count: counts.received,
    target_count: counts.accepted,
    rejected_count: counts.rejected,
    duplicate_count: counts.duplicate,
    filtered_count: counts.filtered,
    combined_count: counts.combined,
    deleted_count: counts.deleted,
    withdrawn_count: counts.withdrawn,
    passed: counts.received === accountedFor(counts),
  };
}

/** Checks that every row received is accounted for. Tables whose step did not finish are left for a later run. */
export async function reconcile(engine: Engine, unfinished: readonly string[]): Promise<Reconciliation> {
  const { lake, catalog } = engine;
  const recorded = (await lake.table(DQ_METRICS.name).snapshot())?.progress ?? {};
  const found: Omit<Reconciliation, 'metrics'> = { balances: [], progress: {}, faults: [] };
  const metrics = new Map<string, Metric>();

  for (const model of catalog.models) {
    const source = takesInSource(model) ? sourceOf(model) : undefined;
    const origin = source ? `bronze.${source}` : model.header.sameRowsAs;
    if (!origin || unfinished.includes(model.name) || unfinished.includes(origin)) continue;
    if (!(await lake.table(origin).snapshot())) continue;

    const total = source
      ? await countSource(engine, model, source)
      : { ...NO_ROWS, received: await rowsIn(engine, origin), accepted: await rowsIn(engine, model.name) };
    const change = { ...total };
    for (const count of Object.keys(total) as (keyof Counts)[]) {
      change[count] -= recorded[`${model.name}:${count}`] ?? 0;
      if (change[count] !== 0) found.progress[`${model.name}:${count}`] = total[count];
    }
    const loggedAs = source ? `silver.${source}` : model.name;
    const metric = metricOf(loggedAs, total);
    const moved = Object.values(change).some((difference) => difference !== 0);
    // Models come in the order of their inputs, so a source's own counts are the first under its name.
    if (moved && !metrics.has(loggedAs)) metrics.set(loggedAs, metric);
    if (source && (moved || !metric.passed)) found.balances.push({ source, total, change, passed: metric.passed });
    if (!metric.passed) {
      found.faults.push(
        `${origin} has ${counted(total.received, 'row')}, but ${model.name} accounts for ` +
          `${formatCount(accountedFor(total))}. "freightlake rebuild ${model.name}" recomputes it.`,
      );
    }
  }
  return { ...found, metrics: [...metrics.values()] };
}

export function rejectionWarnings(balances: readonly SourceBalance[]): string[] {
  return balances
    .filter(({ change }) => change.received > 0 && change.rejected / change.received > WARN_ABOVE_REJECTED_SHARE)
    .map(
      ({ source, change }) =>
        `${source}: ${formatCount(change.rejected)} of ${counted(change.received, 'new row')} rejected. See "freightlake rejects list".`,
    );
}
