import { DeltaTable } from './delta/delta-table.js';
import { HeldTable } from './delta/held-table.js';
import { Database, type DatabaseLimits } from './sql/database.js';
import type { RecordStore } from './storage/record-store.js';
import type { Storage } from './storage/storage.js';

/** `silver.shipments` lives at `silver/shipments`, and the `ops` tables under `control`. */
export function tableRoot(name: string): string {
  return name.replace(/^ops\./, 'control.').replace('.', '/');
}

/** An open lake: its files, its records, and a DuckDB to work on them. */
export class Lake {
  private readonly tables = new Map<string, DeltaTable>();
  private readonly folders = new Map<string, Promise<string[] | undefined>>();

  private constructor(
    readonly storage: Storage,
    readonly records: RecordStore,
    readonly database: Database,
    private readonly live?: Lake,
  ) {}

  static async over(storage: Storage, records: RecordStore, limits?: Partial<DatabaseLimits>): Promise<Lake> {
    return new Lake(storage, records, await Database.open(storage, limits));
  }

  /** The same object each time, so that its log is replayed only once. */
  table(name: string): DeltaTable {
    const table =
      this.tables.get(name) ??
      (this.live
        ? new HeldTable(this.live.table(name), () => this.hasFolder(tableRoot(name)))
        : new DeltaTable(this.storage, this.database, tableRoot(name), true));
    this.tables.set(name, table);
    return table;
  }

  /** One listing of a container spares asking for each of the many tables that a lake has no data for. */
  private async hasFolder(root: string): Promise<boolean> {
    const [container = '', folder = ''] = root.split('/');
    // It only saves requests, so after a failure each table is asked for itself.
    const listing = this.folders.get(container) ?? this.storage.folders(container).catch(() => undefined);
    this.folders.set(container, listing);
    return (await listing)?.includes(folder) ?? true;
  }

  /** The same lake, blind to other writers. It saves most requests, for as long as no other machine should commit. */
  held(): Lake {
    return this.live ? this : new Lake(this.storage, this.records, this.database, this);
  }

  async close(): Promise<void> {
    await this.database.close();
  }
}
