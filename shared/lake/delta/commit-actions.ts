import { randomUUID } from 'node:crypto';
import { isDeepStrictEqual } from 'node:util';
import { PermanentError } from '../../base/errors.js';
import { ENGINE_INFO, toAdd, toRemove, type Action, type MetaData } from './actions.js';
import { PROTOCOL, assertRulesKept, assertWritable } from './protocol.js';
import { toSchemaString } from './schema.js';
import { DATA_VERSION, type TableState } from './table-state.js';
import type { DataFile, Snapshot, TableChange } from './types.js';

function sameLayout(base: Snapshot, change: TableChange): boolean {
  const shape = ({ columns, partitionBy }: Snapshot | TableChange): unknown => [
    columns.map(({ name, type }) => [name, type]),
    partitionBy,
  ];
  return isDeepStrictEqual(shape(base), shape(change));
}

/** Files that stay must still be readable: columns may be added or reordered, and no more. */
function assertFilesStillFit(base: Snapshot, change: TableChange): void {
  const lost = base.columns.find(
    (old) => !change.columns.some(({ name, type }) => name === old.name && type === old.type),
  );
  if (!lost && isDeepStrictEqual(base.partitionBy, change.partitionBy)) return;
  const what = lost ? `drop or retype column ${lost.name}` : 'change its partitioning';
  throw new PermanentError(`${base.root} cannot ${what} unless all its files are replaced. Rebuild the table.`);
}

function metaDataFor(root: string, old: MetaData | undefined, change: TableChange, time: number): MetaData {
  return {
    id: randomUUID(),
    format: { provider: 'parquet', options: {} },
    configuration: {},
    createdTime: time,
    ...old,
    schemaString: toSchemaString(root, change.columns),
    partitionColumns: change.partitionBy,
  };
}

/** One commit may name a path only once, so a file that is removed and added again simply stays. */
function netFiles(
  root: string,
  base: TableState | undefined,
  change: TableChange,
): Record<'add' | 'remove', DataFile[]> {
  const adding = new Map(change.add.filter((file) => file.rows > 0).map((file) => [file.path, file]));
  const remove = [...new Set(change.remove.map((file) => file.path))].map((path) => {
    const file = base?.files.get(path);
    if (!file) throw new PermanentError(`${root} cannot remove ${path}, which is not one of its files.`);
    return file;
  });
  return {
    add: [...adding.values()].filter((file) => !base?.files.has(file.path)),
    remove: remove.filter((file) => file.rows > 0 && !adding.has(file.path)),
  };
}

/** The actions that make `change` the version after `base`. */
export async function commitActions(
  root: string,
  base: TableState | undefined,
  change: TableChange,
  writeEmptyFile: () => Promise<DataFile>,
): Promise<Action[]> {
  const dataChange = change.dataChange ?? true;
  // Time travel needs times in order, whatever the writers' clocks say.
  const time = Math.max(Date.now(), base?.time ?? 0);
  const { add, remove } = netFiles(root, base, change);
  const filesStaying = (base?.snapshot.files.length ?? 0) - remove.length;
  const newLayout = !base || !sameLayout(base.snapshot, change);
  const changesData = newLayout || (dataChange && add.length + remove.length > 0);
  const metaData = newLayout ? metaDataFor(root, base?.metaData, change, time) : undefined;

  if (base) {
    assertWritable(root, base.protocol);
    const rows = { added: dataChange && add.length > 0, removed: dataChange && remove.length > 0 };
    assertRulesKept(root, base.metaData, rows);
    const replacesAll = new Set(change.remove.map((file) => file.path)).size === base.snapshot.files.length;
    if (newLayout && !replacesAll) assertFilesStillFit(base.snapshot, change);
  }

  // Some readers fail on a table without files, so an empty table holds one file of no rows.
  const isEmpty = filesStaying + add.length === 0;
  const emptyFiles = [...(base?.files.values() ?? [])].filter((file) => file.rows === 0);
  if (!isEmpty || newLayout) remove.push(...emptyFiles);
  if (isEmpty && (newLayout || emptyFiles.length === 0)) add.push(await writeEmptyFile());

  const version = (base?.snapshot.version ?? -1) + 1;
  const progress = { ...change.progress, ...(changesData && { [DATA_VERSION]: version }) };
  const commitInfo = {
    timestamp: time,
    operation: change.operation,
    operationParameters: change.details ?? {},
    engineInfo: ENGINE_INFO,
    txnId: randomUUID(),
    previousDataVersion: base?.snapshot.dataVersion,
  };
  return [
    { commitInfo },
    ...(base ? [] : [{ protocol: PROTOCOL }]),
    ...(metaData ? [{ metaData }] : []),
    ...Object.entries(progress).map(([appId, value]) => {
      if (Number.isSafeInteger(value)) return { txn: { appId, version: value } };
      throw new PermanentError(`${root} cannot record ${value} for ${appId}: progress must be a whole number.`);
    }),
    ...remove.map((file) => ({ remove: toRemove(file, dataChange && changesData, time) })),
    ...add.map((file) => ({ add: toAdd(file, dataChange && changesData) })),
  ];
}
