import { PermanentError } from '../../base/errors.js';
import { commitInfoOf, isOwnCommit } from './actions.js';
import type { Log } from './log.js';
import type { TableState } from './table-state.js';

/*
 * A table's rows must follow from the files that were loaded, so another writer's commit stops it. Nothing but a restore
 * is ever committed on top of one, so only the newest commit need be asked.
 */

export class OtherWriterError extends PermanentError {
  override name = 'OtherWriterError';
}

export interface ForeignCommits {
  /** The first version of the unbroken run that ends the log. */
  since: number;
  writer: string;
}

/** States that came from a checkpoint, which does not name its writer, and have proved to be ours. */
const proved = new WeakSet<TableState>();

export async function foreignCommits(log: Log, state: TableState | undefined): Promise<ForeignCommits | undefined> {
  if (!state || state.isOwn || proved.has(state)) return undefined;
  let found: ForeignCommits | undefined;
  for (let version = state.snapshot.version; version >= 0; version--) {
    const actions = (await log.read(version))?.actions;
    if (!actions || isOwnCommit(actions)) break;
    const { engineInfo = 'unnamed', operation } = commitInfoOf(actions);
    found = { since: version, writer: [engineInfo, operation].filter(Boolean).join(', ') };
  }
  if (!found) proved.add(state);
  return found;
}

export function undoByHand({ folder }: Log, since: number): string {
  return `delete the files of version ${since} and later from ${folder}`;
}

export async function assertOwn(log: Log, state: TableState | undefined): Promise<void> {
  const found = await foreignCommits(log, state);
  if (!found) return;
  const { since, writer } = found;
  const name = log.root.replace(/^control\//, 'ops/').replace('/', '.');
  const isRestorable = since > 0 && !name.startsWith('ops.set_aside');
  const wayBack = isRestorable ? `run "freightlake restore ${name} --version ${since - 1}"` : undoByHand(log, since);
  throw new OtherWriterError(
    `${name} is stopped: another program (${writer}) wrote its version ${since}, and only Freightlake may write it. ` +
      `Take away that program's write access, then ${wayBack}. To change rows, load a corrected file.`,
  );
}
