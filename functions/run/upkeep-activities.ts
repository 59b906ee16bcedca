import type { InvocationContext } from '@azure/functions';
import * as df from 'durable-functions';
import { finishIntents } from '../../shared/ingest/intake/intent.js';
import { deleteLeftovers, maintainTables } from '../../shared/operate/maintenance/maintain-lake.js';
import type { UpkeepProgress } from '../../shared/operate/maintenance/upkeep-report.js';
import { tryLock, unlock, whileLocked } from '../../shared/steps/run-lock.js';
import { appEngine, appStorage } from '../host/app-lake.js';
import { logLine } from '../host/log.js';

/** Runs wait for the lock meanwhile, so a turn is far shorter than the 30 minutes that a function may take. */
const TURN_MS = 3 * 60_000;
const HISTORY_KEPT_MS = 30 * 24 * 60 * 60 * 1000;

/** Takes the lock, and gives the time at which the turn should end. Null while a run has the lock. */
export async function beginUpkeepTurn(
  { owner }: { owner: string },
  context: InvocationContext,
): Promise<number | null> {
  const engine = await appEngine(context, owner);
  if (!(await tryLock(engine.lake.storage, owner))) return null;
  // A killed intake's files are in no commit yet, and its commits name files that upkeep might replace.
  await whileLocked(engine.lake.storage, owner, () => finishIntents(engine));
  return Date.now() + TURN_MS;
}

export async function upkeepTables(
  { owner, tables, deadline }: { owner: string; tables: string[]; deadline: number },
  context: InvocationContext,
): Promise<UpkeepProgress> {
  return maintainTables(await appEngine(context, owner), owner, tables, { deadline });
}

export async function endUpkeepTurn({ owner }: { owner: string }): Promise<null> {
  await unlock((await appStorage()).storage, owner);
  return null;
}

/** Durable Functions keeps every orchestration's history for ever. The lake's own run log is not touched. */
async function purgeHistory(context: InvocationContext): Promise<number> {
  const { instancesDeleted } = await df.getClient(context).purgeInstanceHistoryBy({
    createdTimeFrom: new Date(0),
    createdTimeTo: new Date(Date.now() - HISTORY_KEPT_MS),
    runtimeStatus: ['Completed', 'Failed', 'Terminated'] as df.OrchestrationRuntimeStatus[],
  });
  return instancesDeleted;
}

export async function finishUpkeep(
  { tables, failures, startedAt }: Omit<UpkeepProgress, 'unfinished'> & { startedAt: number },
  context: InvocationContext,
): Promise<null> {
  const report = { tables, failures, leftoversDeleted: await deleteLeftovers((await appStorage()).storage) };
  const historiesPurged = await purgeHistory(context);
  context.log(logLine('maintenance_finished', { report, historiesPurged, durationMs: Date.now() - startedAt }));
  return null;
}
