import { batchesOf, groupBy, sum } from '../../base/batches.js';
import { fingerprint } from '../../base/hash.js';
import { partitionFolder } from '../../lake/delta/partitions.js';
import type { DataFile, FileSet } from '../../lake/delta/types.js';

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
  return `clustered-${fingerprint(keys).toString(16)}`;
}

/** How many new files' worth these files hold. */
export function load(files: readonly DataFile[], limits: CompactionLimits): number {
  return sum(files.map((file) => Math.max(file.rows / limits.rows, file.size / limits.bytes)));
}

/** Groups of files to rewrite, each within one partition. Neighbours in the log stay together, and so do their keys. */
export function planCompaction(table: FileSet, keys: readonly string[], limits: CompactionLimits): DataFile[][] {
  const isSmall = (file: DataFile): boolean => load([file], limits) < 0.5;
  const partitions = groupBy(table.files.filter(isSmall), (file) => partitionFolder(table.partitionBy, file.partition));
  const batches = [
    ...[...partitions.values()].flatMap((files) => batchesOf(files, (file) => load([file], limits))),
    ...table.files.filter((file) => !isSmall(file)).map((file) => [file]),
  ];
  const prefix = filePrefix(keys);
  const needsClustering = (file: DataFile): boolean =>
    keys.length > 0 && file.rows > limits.rowGroup && !file.path.includes(prefix);
  return batches.filter((batch) => batch.length > 1 || batch.some(needsClustering));
}
