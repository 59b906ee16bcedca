import { createHash } from 'node:crypto';
import { partitionFolder } from '../delta/partitions.js';
import type { DataFile, FileSet } from '../delta/types.js';

export interface CompactionLimits {
  /** The most that one new file is made from. A file is small below half of both. */
  rows: number;
  bytes: number;
  /** Up to this many rows a file is one row group, which readers cannot skip within. */
  rowGroup: number;
}

/** A batch of this size sorts within the default memory limit. */
export const COMPACTION_LIMITS: CompactionLimits = { rows: 1_000_000, bytes: 64 * 2 ** 20, rowGroup: 122_880 };

/** A file's name says which keys it is clustered on, so that it is not clustered again. */
export function filePrefix(keys: readonly string[]): string {
  if (keys.length === 0) return 'part';
  return `clustered-${createHash('sha256').update(JSON.stringify(keys)).digest('hex').slice(0, 8)}`;
}

/** How many new files' worth these files hold. */
export function load(files: readonly DataFile[], limits: CompactionLimits): number {
  const total = (amount: (file: DataFile) => number): number => files.reduce((sum, file) => sum + amount(file), 0);
  return Math.max(total((file) => file.rows) / limits.rows, total((file) => file.size) / limits.bytes);
}

/** Groups of files to rewrite, each within one partition. Neighbours in the log stay together, and so do their keys. */
export function planCompaction(table: FileSet, keys: readonly string[], limits: CompactionLimits): DataFile[][] {
  const batches: DataFile[][] = [];
  const filling = new Map<string, DataFile[]>();
  for (const file of table.files) {
    const partition = partitionFolder(table.partitionBy, file.partition);
    const open = filling.get(partition);
    const isSmall = load([file], limits) < 0.5;
    if (isSmall && open && load([...open, file], limits) <= 1) {
      open.push(file);
      continue;
    }
    const batch = [file];
    batches.push(batch);
    if (isSmall) filling.set(partition, batch);
  }
  const prefix = filePrefix(keys);
  const needsClustering = (file: DataFile): boolean =>
    keys.length > 0 && file.rows > limits.rowGroup && !file.path.includes(prefix);
  return batches.filter((batch) => batch.length > 1 || batch.some(needsClustering));
}
