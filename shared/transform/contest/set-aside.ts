import { PermanentError } from '../../base/errors.js';
import { vacuumedFiles } from '../../lake/delta/changes.js';
import type { DataFile, FileSet, Snapshot } from '../../lake/delta/types.js';
import { tableRoot, type Lake } from '../../lake/lake.js';
import type { Column } from '../../lake/sql/text.js';
import { withoutFiles } from '../../steps/file-batches.js';
import { progressOf } from '../../steps/freshness.js';
import { markOf } from '../../steps/marks.js';
import { OvertakenError } from '../../steps/step.js';

/*
 * Beside each table that takes in a source lies a list of the source's rows that it does not hold. The table's own
 * commit names the list's version, so the two change as one: a list committed just before a crash is never read.
 *
 * The list has each row's key as the model spells it. With the table, it is thus an index from a key to its rows.
 */

export type Disposition =
  | 'rejected'
  /** Rejected for want of a parent, or of the row that it updates. */
  | 'waiting'
  /** It lost, but may still give a column or a time to its key. */
  | 'outranked'
  /** It lost to a row that says all there is to say, and matters again only if files come out of order or leave. */
  | 'superseded'
  /** It came after the first row of its key, with the same values or with others. */
  | 'repeated'
  | 'conflicting'
  | 'filtered'
  | 'combined'
  | 'deleted'
  | 'withdrawn';

export const DUPLICATES: Disposition[] = ['outranked', 'superseded', 'repeated', 'conflicting'];
/** The rows that any new row of their key is weighed against. */
export const IN_PLAY: Disposition[] = ['rejected', 'waiting', 'outranked', 'deleted'];
/** The rows that a key's whole past has besides. */
export const AT_REST: Disposition[] = ['superseded', 'repeated', 'conflicting'];

const SET_ASIDE_VERSION = 'setAside';

export function setAsideName(table: string): string {
  return `ops.set_aside_${table.slice(table.indexOf('.') + 1)}`;
}

/** `keys` are the list's key columns, for a caller that needs them. */
export function setAsideFiles(table: string, files: DataFile[], keys: readonly Column[] = []): FileSet {
  const columns = [
    { name: '_arrival', type: 'BIGINT' },
    { name: '_source_row', type: 'BIGINT' },
    { name: '_reject_reason', type: 'VARCHAR' },
    { name: '_reject_detail', type: 'VARCHAR' },
    // For a deleted key's last row and for a conflict: the table's columns, as a JSON list of texts.
    { name: '_kept', type: 'VARCHAR' },
    ...keys,
    { name: 'disposition', type: 'VARCHAR' },
  ];
  return { root: tableRoot(setAsideName(table)), columns, partitionBy: ['disposition'], files };
}

export function withDisposition(files: readonly DataFile[], ...wanted: Disposition[]): DataFile[] {
  return files.filter((file) => wanted.includes(file.partition.disposition as Disposition));
}

/** The files of the list that goes with this version of the table. Undefined if they are no longer kept. */
export async function readSetAside(
  lake: Lake,
  table: string,
  snapshot: Snapshot | undefined,
): Promise<DataFile[] | undefined> {
  const version = progressOf(snapshot, SET_ASIDE_VERSION);
  if (version === undefined) return [];
  const list = lake.table(setAsideName(table));
  const latest = await list.snapshot();
  if (latest?.dataVersion === version) return latest.files;
  try {
    const files = (await list.snapshotAt({ version }))?.files;
    return files && latest && (await vacuumedFiles(list.log, files, latest)).length === 0 ? files : undefined;
  } catch (error) {
    if (error instanceof PermanentError) return undefined;
    throw error;
  }
}

/** Makes the list hold exactly these files, and returns the progress for the table's commit to record. */
export async function commitSetAside(lake: Lake, table: string, wanted: FileSet): Promise<Record<string, number>> {
  const { columns, partitionBy, files } = wanted;
  const list = lake.table(setAsideName(table));
  let snapshot = await list.snapshot();
  const add = withoutFiles(files, snapshot?.files ?? []);
  const remove = withoutFiles(snapshot?.files ?? [], files);
  if (add.length + remove.length > 0) {
    const commit = await list.commit(snapshot, { operation: 'WRITE', columns, partitionBy, add, remove });
    if (commit.outcome === 'conflicted') throw new OvertakenError(table);
    snapshot = commit.snapshot;
  }
  if (!snapshot) return {};
  const mark = (kind: Disposition): number =>
    markOf(
      withDisposition(files, kind)
        .map(({ path }) => path)
        .sort(),
    );
  return { [SET_ASIDE_VERSION]: snapshot.dataVersion, deleted: mark('deleted'), conflicting: mark('conflicting') };
}
