import pLimit from 'p-limit';
import type { Database } from '../sql/database.js';
import type { Storage } from '../storage/storage.js';
import { changesSince } from './changes.js';
import { writeCheckpoint } from './checkpoint.js';
import { commitActions } from './commit-actions.js';
import { readHistory } from './history.js';
import { advance, loadLatest, loadVersion } from './load-state.js';
import { Log } from './log.js';
import { assertOwn } from './other-writers.js';
import { replay, type TableState } from './table-state.js';
import { assertKept, versionAt } from './time-travel.js';
import type { CommitOutcome, FileChanges, HistoryEntry, Snapshot, TableChange } from './types.js';
import { writeEmptyFile } from './write-files.js';

const CHECKPOINT_INTERVAL = 10;
export const RESTORE = 'RESTORE';

/** A Delta table, whether or not it exists yet. Its snapshots are shared, so callers must not change them. */
export class DeltaTable {
  readonly log: Log;
  /** With the etag of the state's last commit, which shows whether the log is still the same log. */
  private known?: { state: TableState; etag: string | undefined };
  private readonly inTurn = pLimit(1);

  constructor(
    readonly storage: Storage,
    readonly database: Database,
    readonly root: string,
    /** Commits nothing but a restore on top of another program's commit. */
    private readonly isExclusive = false,
  ) {
    this.log = new Log(storage, root);
  }

  /** The latest version, or undefined if there is no table. */
  async snapshot(): Promise<Snapshot | undefined> {
    return (await this.state())?.snapshot;
  }

  /** As `snapshot`, for work that must not build on another program's commit. */
  async ownSnapshot(): Promise<Snapshot | undefined> {
    const state = await this.state();
    await assertOwn(this.log, state);
    return state?.snapshot;
  }

  /** Undefined if the table did not exist yet at that time. */
  async snapshotAt(at: { version: number } | { time: Date }): Promise<Snapshot | undefined> {
    const listing = await this.log.list();
    const version = 'version' in at ? at.version : await versionAt(this.log, listing, at.time);
    if (version === undefined) return undefined;
    assertKept(this.root, listing, version);
    return (await loadVersion(this.log, this.database, listing, version)).snapshot;
  }

  /** Publishes the version after `base`. If the table has moved on, nothing is published. */
  async commit(base: Snapshot | undefined, change: TableChange): Promise<CommitOutcome> {
    const current = (await this.stillKnown(base)) ?? (await this.state());
    if (current?.snapshot.version !== base?.version || current?.snapshot.tableId !== base?.tableId) {
      return { outcome: 'conflicted' };
    }
    if (this.isExclusive && change.operation !== RESTORE) await assertOwn(this.log, current);
    const layout = { root: this.root, columns: change.columns, partitionBy: change.partitionBy };
    const actions = await commitActions(this.root, current, change, () =>
      this.database.withSession((session) => writeEmptyFile(session, layout)),
    );
    const commit = { version: (base?.version ?? -1) + 1, actions };
    const state = replay(this.root, current, [commit]);
    const written = await this.log.append(commit);
    if (!written) return { outcome: 'conflicted' };

    // The commit stands whatever happens now: the rest only saves later readers time.
    await this.inTurn(() => this.remember(state, written.etag)).catch(() => undefined);
    if (commit.version > 0 && commit.version % CHECKPOINT_INTERVAL === 0) {
      await writeCheckpoint(this.log, this.database, state).catch(() => undefined);
    }
    return { outcome: 'committed', snapshot: state.snapshot };
  }

  /** Undefined when the changes can no longer be known or read. */
  async changesSince(dataVersion: number, snapshot: Snapshot): Promise<FileChanges | undefined> {
    return changesSince(this.log, dataVersion, snapshot);
  }

  /** The commits still in the log, newest first. */
  async history(limit = Infinity): Promise<HistoryEntry[]> {
    return readHistory(this.log, limit);
  }

  /** The latest version with its tombstones and protocol, for upkeep. */
  async state(): Promise<TableState | undefined> {
    return this.inTurn(async () => {
      const state = (await this.refreshed()) ?? (await loadLatest(this.log, this.database));
      await this.remember(state);
      return state;
    });
  }

  /** The state as it was when the log was last asked. It makes no request. */
  lastSeen(): TableState | undefined {
    return this.known?.state;
  }

  /** Has the log read afresh, after it was rewritten. */
  forgetState(): void {
    this.known = undefined;
  }

  private async refreshed(): Promise<TableState | undefined> {
    if (this.known?.etag === undefined) return undefined;
    const { state, etag } = this.known;
    const [advanced, etagNow] = await Promise.all([advance(this.log, state), this.etagOf(state)]);
    // Clean-up deletes oldest first, so while this commit is in place no later one is missing.
    return etagNow === etag ? advanced : undefined;
  }

  /** The state of `base`, if the log is still the same log. Whether it has gone on, put-if-absent will tell. */
  private async stillKnown(base: Snapshot | undefined): Promise<TableState | undefined> {
    const { state, etag } = this.known ?? {};
    return state && etag && state.snapshot === base && (await this.etagOf(state)) === etag ? state : undefined;
  }

  private async remember(state: TableState | undefined, etag?: string): Promise<void> {
    if (state !== this.known?.state) this.known = state && { state, etag: etag ?? (await this.etagOf(state)) };
  }

  private async etagOf(state: TableState): Promise<string | undefined> {
    return (await this.storage.stat(this.log.commitPath(state.snapshot.version)))?.etag;
  }
}
