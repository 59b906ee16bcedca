import type { DataFile } from './types.js';

export interface Protocol {
  minReaderVersion: number;
  minWriterVersion: number;
  readerFeatures?: string[];
  writerFeatures?: string[];
}

export interface MetaData {
  id: string;
  format: { provider: string; options: Record<string, string> };
  schemaString: string;
  partitionColumns: string[];
  configuration: Record<string, string>;
  createdTime?: number;
}

export interface Add {
  /** URI-encoded. */
  path: string;
  partitionValues: Record<string, string>;
  size: number;
  modificationTime: number;
  dataChange: boolean;
  stats?: string;
}

export interface Remove extends Partial<Omit<Add, 'modificationTime'>> {
  path: string;
  deletionTimestamp?: number;
  extendedFileMetadata?: boolean;
}

export interface CommitInfo {
  timestamp?: number;
  operation?: string;
  operationParameters?: Record<string, string>;
  engineInfo?: string;
  /** Unique, so that a writer can tell its own commit from a rival's. */
  txnId?: string;
  /** Lets a reader of changes step over the commits that changed no rows. */
  previousDataVersion?: number;
}

/** One line of a commit or one row of a checkpoint. Exactly one field is set. */
export interface Action {
  commitInfo?: CommitInfo;
  protocol?: Protocol;
  metaData?: MetaData;
  txn?: { appId: string; version: number };
  add?: Add;
  remove?: Remove;
}

interface Stats {
  numRecords?: number;
  minValues?: DataFile['min'];
  maxValues?: DataFile['max'];
  nullCount?: DataFile['nulls'];
  /** In place of `minValues` and `maxValues`, where other readers must not see them. */
  freightlakeBounds?: Pick<DataFile, 'min' | 'max'>;
  freightlakeKeyFilters?: DataFile['keyFilters'];
}

export function hasAllBounds({ rows, min, nulls }: DataFile): boolean {
  return Object.entries(nulls).every(([name, count]) => count === rows || Object.hasOwn(min, name));
}

/**
 * delta-rs takes a bound that is missing beside others for null, and a filter on that column then finds no row of the
 * file. So a file shows other readers bounds for every column that has values, or for none.
 */
function statsOf(file: DataFile): Stats {
  const { rows, min, max, nulls, keyFilters } = file;
  const bounds = hasAllBounds(file) ? { minValues: min, maxValues: max } : { freightlakeBounds: { min, max } };
  return { numRecords: rows, ...bounds, nullCount: nulls, freightlakeKeyFilters: keyFilters };
}

export function commitInfoOf(actions: readonly Action[]): CommitInfo {
  return actions.find((action) => action.commitInfo)?.commitInfo ?? {};
}

export const ENGINE_INFO = 'Freightlake';

export function isOwnCommit(actions: readonly Action[]): boolean {
  return commitInfoOf(actions).engineInfo === ENGINE_INFO;
}

export function toAdd(file: DataFile, dataChange: boolean): Add {
  return {
    path: encodeURI(file.path),
    partitionValues: file.partition,
    size: file.size,
    modificationTime: Math.floor(file.modifiedAt),
    dataChange,
    stats: JSON.stringify(statsOf(file)),
  };
}

/** It repeats the statistics, so that the commit alone says which rows left. */
export function toRemove(file: DataFile, dataChange: boolean, deletionTimestamp: number): Remove {
  const { path, partitionValues, size, stats } = toAdd(file, dataChange);
  return { path, deletionTimestamp, dataChange, extendedFileMetadata: true, partitionValues, size, stats };
}

export function pathOf(action: Add | Remove): string {
  return decodeURIComponent(action.path);
}

/** Undefined where another writer has left out the row count. */
export function toDataFile(action: Add | Remove): DataFile | undefined {
  const stats = JSON.parse(action.stats || '{}') as Stats;
  if (stats.numRecords === undefined) return undefined;
  return {
    path: pathOf(action),
    size: action.size ?? 0,
    modifiedAt: 'modificationTime' in action ? action.modificationTime : (action.deletionTimestamp ?? 0),
    partition: action.partitionValues ?? {},
    rows: stats.numRecords,
    min: stats.minValues ?? stats.freightlakeBounds?.min ?? {},
    max: stats.maxValues ?? stats.freightlakeBounds?.max ?? {},
    nulls: stats.nullCount ?? {},
    ...(stats.freightlakeKeyFilters && { keyFilters: stats.freightlakeKeyFilters }),
  };
}
