import { isDeepStrictEqual } from 'node:util';
import { PermanentError } from '../../base/errors.js';
import type { DeltaTable } from '../../lake/delta/delta-table.js';
import { rowCount, scanSql } from '../../lake/delta/scan.js';
import { columnNamed } from '../../lake/delta/schema.js';
import type { DataFile, FileSet, Snapshot } from '../../lake/delta/types.js';
import { storedColumns, writePartitionFile } from '../../lake/delta/write-files.js';
import type { Session } from '../../lake/sql/session.js';
import { identifiers } from '../../lake/sql/text.js';
import { clusteredSlices } from './cluster.js';
import { COMPACTION_LIMITS, filePrefix, load, planCompaction, type CompactionLimits } from './compaction-plan.js';
import type { TimeBudget } from './time-budget.js';

/** So that a compaction that is cut short keeps most of its work. */
const BATCHES_PER_COMMIT = 50;

export interface CompactOptions {
  /** Rows are sorted by one key, or Z-ordered by several. */
  cluster?: readonly string[];
  /** Columns in which single values will be looked for. */
  indexed?: readonly string[];
  limits?: Partial<CompactionLimits>;
  budget?: TimeBudget;
}

export interface Compaction {
  filesRemoved: number;
  filesAdded: number;
}

interface Rewrite {
  from: DataFile[];
  to: DataFile[];
}

async function rewrite(
  session: Session,
  batch: FileSet,
  keys: string[],
  limits: CompactionLimits,
  indexed?: readonly string[],
): Promise<Rewrite> {
  const stored = identifiers(storedColumns(batch).map(({ name }) => name));
  const rows = `select ${stored} from (${await scanSql(session, batch)})`;
  const slices = Math.ceil(load(batch.files, limits));
  const written: DataFile[] = [];
  for (const sql of keys.length > 0 ? await clusteredSlices(session, rows, keys, slices) : [rows]) {
    written.push(
      await writePartitionFile(session, batch, batch.files[0]?.partition ?? {}, sql, {
        prefix: filePrefix(keys),
        indexed,
      }),
    );
  }
  const [expected, found] = [rowCount(batch.files), rowCount(written)];
  if (found !== expected) {
    const paths = batch.files.map((file) => file.path).join(', ');
    throw new PermanentError(
      `${batch.root} was not compacted: ${paths} hold ${found} rows, and the log says ${expected}.`,
    );
  }
  return { from: batch.files, to: written.filter((file) => file.rows > 0) };
}

/** Commits the rewrites whose files a rival has not replaced meanwhile. Vacuum removes the others' output. */
async function publish(table: DeltaTable, planned: Snapshot, rewrites: Rewrite[], keys: string[]): Promise<Rewrite[]> {
  for (;;) {
    const base = await table.snapshot();
    if (!base || !isDeepStrictEqual([base.columns, base.partitionBy], [planned.columns, planned.partitionBy]))
      return [];
    const live = new Set(base.files.map((file) => file.path));
    const valid = rewrites.filter(({ from }) => from.every((file) => live.has(file.path)));
    if (valid.length === 0) return [];
    const { outcome } = await table.commit(base, {
      operation: 'OPTIMIZE',
      details: keys.length > 0 ? { clusteredBy: keys.join(', ') } : {},
      columns: base.columns,
      partitionBy: base.partitionBy,
      add: valid.flatMap(({ to }) => to),
      remove: valid.flatMap(({ from }) => from),
      dataChange: false,
    });
    if (outcome === 'committed') return valid;
  }
}

/** Merges each partition's small files and clusters their rows. The table's rows and data version stay the same. */
export async function compact(table: DeltaTable, options: CompactOptions = {}): Promise<Compaction> {
  const result = { filesRemoved: 0, filesAdded: 0 };
  const snapshot = await table.snapshot();
  if (!snapshot) return result;
  const limits = { ...COMPACTION_LIMITS, ...options.limits };
  const keys = (options.cluster ?? [])
    .map((key) => columnNamed(snapshot, key).name)
    .filter((key) => !snapshot.partitionBy.includes(key));

  const batches = planCompaction(snapshot, keys, limits);
  const rewrites: Rewrite[] = [];
  for (const [i, files] of batches.entries()) {
    rewrites.push(
      await table.database.withSession((session) =>
        rewrite(session, { ...snapshot, files }, keys, limits, options.indexed),
      ),
    );
    const isLast = i === batches.length - 1 || options.budget?.mustStop();
    if (!isLast && rewrites.length < BATCHES_PER_COMMIT) continue;
    for (const { from, to } of await publish(table, snapshot, rewrites.splice(0), keys)) {
      result.filesRemoved += from.length;
      result.filesAdded += to.length;
    }
    if (isLast) break;
  }
  return result;
}
