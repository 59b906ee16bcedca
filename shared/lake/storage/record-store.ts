/** On Azure each is a table in Table Storage; in a folder lake, a folder under `control/`. */
export const RECORD_TABLES = ['watermarks', 'runs', 'alerts'] as const;
export type RecordTable = (typeof RECORD_TABLES)[number];

/** Small JSON records that change in place. They report on the lake; no table's content depends on them. */
export interface RecordStore {
  /** Creates whatever tables are missing. Reading never does. */
  prepare(): Promise<void>;
  get<T>(table: RecordTable, key: string): Promise<T | undefined>;
  /** In key order; with `limit`, only the first records are fetched. */
  list<T>(table: RecordTable, limit?: number): Promise<T[]>;
  /** Stores `change(current)`. If another writer came in between, `change` is called again on its record. */
  update<T>(table: RecordTable, key: string, change: (current: T | undefined) => T): Promise<T>;
  delete(table: RecordTable, key: string): Promise<void>;
}
