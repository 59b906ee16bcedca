import { DeltaTable } from './delta-table.js';
import type { TableState } from './table-state.js';
import type { CommitOutcome, Snapshot, TableChange } from './types.js';

/** A table whose log is asked once, and again only after its own commits. Those still detect every conflict. */
export class HeldTable extends DeltaTable {
  private held?: Promise<TableState | undefined>;

  constructor(private readonly live: DeltaTable) {
    super(live.storage, live.database, live.root);
  }

  override state(): Promise<TableState | undefined> {
    this.held ??= this.live.state().catch((error: unknown) => {
      this.held = undefined;
      throw error;
    });
    return this.held;
  }

  override async commit(base: Snapshot | undefined, change: TableChange): Promise<CommitOutcome> {
    try {
      return await this.live.commit(base, change);
    } finally {
      this.held = undefined;
    }
  }
}
