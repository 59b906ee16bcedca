import { PermanentError } from '../base/errors.js';
import type { LatestHeader } from '../catalog/models/header.js';
import type { Model } from '../catalog/models/model.js';
import { vacuumedFiles } from '../lake/delta/changes.js';
import type { DataFile, FileSet, Snapshot } from '../lake/delta/types.js';
import { tableRoot, type Lake } from '../lake/lake.js';
import { withoutFiles } from '../steps/file-batches.js';
import { progressOf } from '../steps/freshness.js';
import { OvertakenError } from '../steps/step.js';

/*
 * Beside each table that takes in a source lies a list of the source's rows that it does not hold. The table's own
 * commit names the list's version, so the two change as one: a list committed just before a crash is never read.
 */

/** `waiting` is rejected for want of a parent. `repeated` is a duplicate that is also logged. */
export type Disposition =
  'rejected' | 'waiting' | 'superseded' | 'repeated' | 'filtered' | 'combined' | 'deleted' | 'withdrawn';

export const DUPLICATES: Disposition[] = ['superseded', 'repeated'];

export const SET_ASIDE_VERSION = 'setAside';

export function takesInSource(model: Model): model is Model<LatestHeader> {
  return model.header.kind === 'latest' || model.header.kind === 'append';
}

export function sourceOf({ name, reads }: Model): string {
  const [relation, ...others] = reads.filter((each) => each.startsWith('source.'));
  if (!relation || others.length > 0) throw new PermanentError(`${name} must read exactly one source.<name>.`);
  return relation.slice('source.'.length);
}

export function setAsideName(table: string): string {
  return `ops.set_aside_${table.slice(table.indexOf('.') + 1)}`;
}

export function setAsideFiles(table: string, files: DataFile[]): FileSet {
  const columns = [
    { name: '_arrival', type: 'BIGINT' },
    { name: '_source_row', type: 'BIGINT' },
    { name: '_reject_reason', type: 'VARCHAR' },
    { name: '_reject_detail', type: 'VARCHAR' },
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
export async function commitSetAside(lake: Lake, table: string, files: DataFile[]): Promise<Record<string, number>> {
  const list = lake.table(setAsideName(table));
  const base = await list.snapshot();
  const add = withoutFiles(files, base?.files ?? []);
  const remove = withoutFiles(base?.files ?? [], files);
  if (add.length + remove.length === 0) return base ? { [SET_ASIDE_VERSION]: base.dataVersion } : {};
  const { columns, partitionBy } = setAsideFiles(table, []);
  const commit = await list.commit(base, { operation: 'WRITE', columns, partitionBy, add, remove });
  if (commit.outcome === 'conflicted') throw new OvertakenError(table);
  return { [SET_ASIDE_VERSION]: commit.snapshot.dataVersion };
}
