import { DeltaTable } from './delta-table.js';
import type { TableState } from './table-state.js';
import type { CommitOutcome, FileChanges, Snapshot, TableChange } from './types.js';

/** A table whose log is asked once, and again only after a commit that failed. Commits still detect every conflict. */
export class HeldTable extends DeltaTable {
  private held?: Promise<TableState | undefined>;
  private readonly changes = new Map<string, Promise<FileChanges | undefined>>();

  constructor(
    private readonly live: DeltaTable,
    private mayExist: () => Promise<boolean>,
  ) {
    super(live.storage, live.database, live.root);
  }

  override state(): Promise<TableState | undefined> {
    this.held ??= this.load().catch((error: unknown) => {
      this.held = undefined;
      throw error;
    });
    return this.held;
  }

  /** Several tables follow one, and each asks the same. */
  override changesSince(dataVersion: number, snapshot: Snapshot): Promise<FileChanges | undefined> {
    const key = `${snapshot.tableId}/${dataVersion}/${snapshot.version}`;
    const changes = this.changes.get(key) ?? super.changesSince(dataVersion, snapshot);
    this.changes.set(key, changes);
    changes.catch(() => this.changes.delete(key));
    return changes;
  }

  override forgetState(): void {
    this.held = undefined;
    this.changes.clear();
    this.live.forgetState();
  }

  private async load(): Promise<TableState | undefined> {
    return this.live.lastSeen() || (await this.mayExist()) ? this.live.state() : undefined;
  }

  override async commit(base: Snapshot | undefined, change: TableChange): Promise<CommitOutcome> {
    let result: CommitOutcome | undefined;
    try {
      return (result = await this.live.commit(base, change));
    } finally {
      const seen = this.live.lastSeen();
      const isOurs = result?.outcome === 'committed' && result.snapshot === seen?.snapshot;
      this.held = isOurs ? Promise.resolve(seen) : undefined;
      this.mayExist = async (): Promise<boolean> => true;
    }
  }
}
