import { PermanentError } from '../../base/errors.js';
import {
  commitInfoOf,
  isOwnCommit,
  pathOf,
  toAdd,
  toDataFile,
  type Action,
  type MetaData,
  type Protocol,
} from './actions.js';
import { assertReadable } from './protocol.js';
import { toColumns } from './schema.js';
import type { DataFile, Snapshot } from './types.js';

/** The `txn` application id under which the log keeps `Snapshot.dataVersion`. */
export const DATA_VERSION = 'freightlake.dataVersion';

export interface Commit {
  version: number;
  actions: Action[];
}

/** Everything the log says of a table at one version. Never changed once built. */
export interface TableState {
  snapshot: Snapshot;
  protocol: Protocol;
  metaData: MetaData;
  /** By path, zero-row files included. */
  files: ReadonlyMap<string, DataFile>;
  /** When each removed path was removed. */
  tombstones: ReadonlyMap<string, number>;
  /** Of the last commit, or 0 if only a checkpoint was read. */
  time: number;
  /** Whether the last commit is known to be Freightlake's. A checkpoint does not say. */
  isOwn: boolean;
}

/** Judged by the files too, since other writers do not keep DATA_VERSION. */
function changesRows(actions: readonly Action[]): boolean {
  return actions.some(({ add, remove }) => (add ?? remove)?.dataChange);
}

/** Applies commits in order. With no `base`, the first is commit 0 or a checkpoint's rows. */
export function replay(root: string, base: TableState | undefined, commits: readonly Commit[]): TableState {
  let { protocol, metaData, time = 0 } = base ?? {};
  let { version = -1, dataVersion } = base?.snapshot ?? {};
  const files = new Map(base?.files);
  const tombstones = new Map(base?.tombstones);
  const progress = new Map(Object.entries(base?.snapshot.progress ?? {}));

  for (const commit of commits) {
    version = commit.version;
    time = commitInfoOf(commit.actions).timestamp ?? time;
    protocol = commit.actions.find((action) => action.protocol)?.protocol ?? protocol;
    if (protocol) assertReadable(root, protocol);
    if (dataVersion === undefined || changesRows(commit.actions)) dataVersion = version;

    for (const action of commit.actions) {
      const { txn, add, remove } = action;
      metaData = action.metaData ?? metaData;
      if (txn?.appId === DATA_VERSION) dataVersion = txn.version;
      else if (txn) progress.set(txn.appId, txn.version);
      if (add) {
        const file = toDataFile(add);
        if (!file)
          throw new PermanentError(`Table ${root} lists ${add.path} without the row count that Freightlake needs.`);
        files.set(file.path, file);
        tombstones.delete(file.path);
      }
      if (remove) {
        files.delete(pathOf(remove));
        tombstones.set(pathOf(remove), remove.deletionTimestamp ?? 0);
      }
    }
  }

  if (!protocol || !metaData)
    throw new PermanentError(`The log of ${root} is damaged: it has no protocol or no schema.`);
  const snapshot: Snapshot = {
    root,
    columns: toColumns(root, metaData.schemaString),
    partitionBy: metaData.partitionColumns,
    files: [...files.values()].filter((file) => file.rows > 0),
    tableId: metaData.id,
    version,
    dataVersion: dataVersion ?? version,
    progress: Object.fromEntries(progress),
  };
  return { snapshot, protocol, metaData, files, tombstones, time, isOwn: isOwnCommit(commits.at(-1)?.actions ?? []) };
}

/** The fewest actions that replay to this state, less the tombstones from before `tombstonesSince`. */
export function actionsOf(state: TableState, tombstonesSince: number): Action[] {
  const progress = { ...state.snapshot.progress, [DATA_VERSION]: state.snapshot.dataVersion };
  return [
    { protocol: state.protocol },
    { metaData: state.metaData },
    ...Object.entries(progress).map(([appId, version]) => ({ txn: { appId, version } })),
    ...[...state.files.values()].map((file) => ({ add: toAdd(file, false) })),
    ...[...state.tombstones]
      .filter(([, removedAt]) => removedAt >= tombstonesSince)
      .map(([path, deletionTimestamp]) => ({
        remove: { path: encodeURI(path), deletionTimestamp, dataChange: false },
      })),
  ];
}
