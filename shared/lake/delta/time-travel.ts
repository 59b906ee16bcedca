import { PermanentError } from '../../base/errors.js';
import { commitInfoOf } from './actions.js';
import { latestVersion } from './load-state.js';
import type { Log, LogFile, LogListing } from './log.js';

function oldestVersion({ commits, checkpoints }: LogListing): number {
  return commits[0]?.version === 0 ? 0 : (checkpoints[0]?.version ?? 0);
}

export function assertKept(root: string, listing: LogListing, version: number): void {
  const [oldest, latest] = [oldestVersion(listing), latestVersion(listing)];
  if (Number.isInteger(version) && version >= oldest && version <= latest) return;
  if (latest < 0) throw new PermanentError(`${root} has no version ${version}: it has never been written.`);
  const fault = version >= 0 && version < oldest ? 'no longer keeps' : 'has no';
  throw new PermanentError(`${root} ${fault} version ${version}. Its versions run from ${oldest} to ${latest}.`);
}

/** The writer's own stamp comes first, because copying a lake changes its files' times. */
async function timeOf(log: Log, file: LogFile): Promise<number> {
  return commitInfoOf((await log.read(file.version))?.actions ?? []).timestamp ?? file.modifiedAt;
}

/** The last listed commit made at or before `time`, by binary search. */
export async function lastCommitBy(log: Log, commits: readonly LogFile[], time: number): Promise<LogFile | undefined> {
  let [low, high] = [0, commits.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    const commit = commits[middle];
    if (commit && (await timeOf(log, commit)) <= time) low = middle + 1;
    else high = middle;
  }
  return commits[low - 1];
}

/** Undefined if the table did not exist yet. */
export async function versionAt(log: Log, listing: LogListing, time: Date): Promise<number | undefined> {
  if (Number.isNaN(time.getTime())) throw new PermanentError(`${log.root} cannot be read as of an invalid time.`);
  const oldest = oldestVersion(listing);
  const kept = listing.commits.filter((commit) => commit.version >= oldest);
  const found = await lastCommitBy(log, kept, time.getTime());
  if (found || oldest === 0) return found?.version;
  const since = kept[0] ? ` It goes back to ${new Date(await timeOf(log, kept[0])).toISOString()}.` : '';
  throw new PermanentError(`The history of ${log.root} is no longer kept for ${time.toISOString()}.${since}`);
}
