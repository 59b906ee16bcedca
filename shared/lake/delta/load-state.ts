import { PermanentError, messageOf } from '../../base/errors.js';
import type { Database } from '../sql/database.js';
import { MissingFileError } from '../storage/storage.js';
import { isOwnCommit } from './actions.js';
import { readCheckpointCopy } from './checkpoint-copy.js';
import { readCheckpoint } from './checkpoint.js';
import type { Log, LogListing } from './log.js';
import { OtherWriterError, undoByHand } from './other-writers.js';
import { replay, type TableState } from './table-state.js';

/** Brings a state up to `last`, or as far as the log goes without a break. */
export async function advance(log: Log, state: TableState | undefined, last?: number): Promise<TableState | undefined> {
  const commits = await log.readFrom((state?.snapshot.version ?? -1) + 1, last);
  try {
    return commits.length === 0 ? state : replay(log.root, state, commits);
  } catch (cause) {
    const foreign = commits[commits.findLastIndex(({ actions }) => isOwnCommit(actions)) + 1];
    if (!foreign || !(cause instanceof PermanentError)) throw cause;
    const wayBack = undoByHand(log, foreign.version);
    throw new OtherWriterError(`${cause.message} Another program has written to it. To undo that, ${wayBack}.`, {
      cause,
    });
  }
}

/** A checkpoint only saves time while older files can stand in for it, so a bad one is passed over. */
async function tryCheckpoint(log: Log, database: Database, version: number): Promise<TableState | Error> {
  try {
    return await readCheckpoint(log, database, version);
  } catch (error) {
    if (error instanceof PermanentError || error instanceof MissingFileError) return error;
    throw error;
  }
}

export async function loadVersion(
  log: Log,
  database: Database,
  listing: LogListing,
  version: number,
): Promise<TableState> {
  let start: TableState | undefined;
  let fault: string | undefined;
  for (const checkpoint of listing.checkpoints.filter((file) => file.version <= version).reverse()) {
    const read = await tryCheckpoint(log, database, checkpoint.version);
    if (read instanceof Error) {
      fault ??= `${checkpoint.path} is unusable. ${messageOf(read)}`;
      continue;
    }
    start = read;
    break;
  }
  const state = await advance(log, start, version);
  if (state?.snapshot.version === version) return state;
  fault ??= `${log.commitPath((state?.snapshot.version ?? -1) + 1)} is missing.`;
  throw new PermanentError(`Version ${version} of ${log.root} cannot be read: ${fault}`);
}

export function latestVersion({ commits, checkpoints }: LogListing): number {
  return Math.max(commits.at(-1)?.version ?? -1, checkpoints.at(-1)?.version ?? -1);
}

async function hintedState(log: Log, database: Database): Promise<TableState | Error | undefined> {
  const version = await log.hintedCheckpoint();
  if (version === undefined) return undefined;
  const actions = await readCheckpointCopy(log, version);
  return actions ? replay(log.root, undefined, [{ version, actions }]) : tryCheckpoint(log, database, version);
}

/** The hint spares a listing of the log, which grows with the table's history. */
export async function loadLatest(log: Log, database: Database): Promise<TableState | undefined> {
  const start = await hintedState(log, database);
  if (start && !(start instanceof Error)) {
    const state = await advance(log, start);
    // A commit beyond the end means a hole in the log, which the next writer must not fill.
    if (state && !(await log.storage.stat(log.commitPath(state.snapshot.version + 2)))) return state;
  }
  const listing = await log.list();
  const version = latestVersion(listing);
  return version < 0 ? undefined : loadVersion(log, database, listing, version);
}
