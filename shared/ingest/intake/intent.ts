import pLimit from 'p-limit';
import { fingerprint } from '../../base/hash.js';
import type { Engine } from '../../catalog/engine.js';
import { PROCESSED_FILES } from '../../catalog/models/system-tables.js';
import type { TableChange } from '../../lake/delta/types.js';
import { readJson } from '../../lake/storage/read-json.js';
import { OvertakenError, type StepResult } from '../../steps/step.js';
import { writeSystemRows } from '../../steps/system-rows.js';
import { readTickets } from '../landing/landing.js';
import { ORIGINALS, originalPath } from '../landing/originals.js';
import { logProgress, type LogEntry, type LogProgress } from './file-log.js';
import { saveSeen, type SeenFiles } from './waiting.js';
import { updateWatermarks } from './watermarks.js';

/*
 * One intake changes several bronze tables and the file log. It first stores everything that it is about to commit,
 * by put-if-absent. From then on the intake has happened: whoever finds the intent carries it out, and each part can
 * tell whether it is done already.
 */

const INTENTS = 'control/intake/intents';
const CONCURRENT_DELETES = 16;

export interface Cleanup {
  /** Absent if raw/ had nothing new. */
  seen?: SeenFiles;
  /** Tickets, and files that are not to stay. */
  delete: { path: string; etag?: string }[];
}

export interface Intent extends Cleanup {
  runId: string;
  progress: LogProgress;
  bronze: Record<string, TableChange>;
  entries: LogEntry[];
  result: StepResult;
}

export async function cleanUp({ lake: { storage } }: Engine, cleanup: Cleanup): Promise<void> {
  if (cleanup.seen) await saveSeen(storage, cleanup.seen);
  const paths = new Set(cleanup.delete.map(({ path }) => path));
  // An original that has been landed again is needed until that ticket is taken, and goes then.
  const tickets = [...paths].some((path) => path.startsWith(ORIGINALS)) ? await readTickets(storage) : [];
  for (const { checksum = '' } of tickets.filter(({ path }) => !paths.has(path)).flatMap(({ files }) => files))
    paths.delete(originalPath(checksum));
  const due = cleanup.delete.filter(({ path }) => paths.has(path));
  await pLimit(CONCURRENT_DELETES).map(due, ({ path, etag }) => storage.delete(path, etag));
}

async function carryOut(engine: Engine, path: string, intent: Intent): Promise<void> {
  const { lake } = engine;
  const { batch } = intent.progress;
  const log = await lake.table(PROCESSED_FILES.name).snapshot();
  const isPending = (log?.progress.batch ?? 0) < batch;
  if (isPending) {
    for (const [source, change] of Object.entries(intent.bronze)) {
      const table = lake.table(`bronze.${source}`);
      let base = await table.snapshot();
      if ((base?.progress.batch ?? 0) >= batch) continue;
      // Readers start afresh after a commit that both removes files and changes the schema, so new columns go first.
      if (base && change.remove.length > 0 && change.columns.length > base.columns.length) {
        const { columns, partitionBy } = change;
        const widened = await table.commit(base, {
          operation: 'ADD COLUMNS',
          columns,
          partitionBy,
          add: [],
          remove: [],
        });
        if (widened.outcome === 'conflicted') throw new OvertakenError(`bronze.${source}`);
        base = widened.snapshot;
      }
      const { outcome } = await table.commit(base, { ...change, progress: { ...change.progress, batch } });
      if (outcome === 'conflicted') throw new OvertakenError(`bronze.${source}`);
    }
    const progress = { ...intent.progress, run: fingerprint(intent.runId) };
    await writeSystemRows(lake, PROCESSED_FILES, log, { rows: intent.entries, replaceBy: 'arrival', progress });
  }
  // An intent stored late, for a batch that another run had already committed, is void.
  if (isPending || log?.progress.run === fingerprint(intent.runId)) {
    await updateWatermarks(engine, Object.keys(intent.bronze));
    await cleanUp(engine, intent);
  }
  await lake.storage.delete(path);
}

export async function commitIntent(engine: Engine, intent: Intent): Promise<void> {
  const { storage } = engine.lake;
  const path = `${INTENTS}/${intent.progress.batch}.json`;
  const isNext = (await logProgress(engine)).batch === intent.progress.batch - 1;
  if (isNext) await storage.writeIfAbsent(path, JSON.stringify(intent));
  await finishIntents(engine);
  const log = await engine.lake.table(PROCESSED_FILES.name).snapshot();
  if (log?.progress.run !== fingerprint(intent.runId)) throw new OvertakenError(PROCESSED_FILES.name);
}

/** Carries out whatever was left half done, and returns it. */
export async function finishIntents(engine: Engine): Promise<Intent[]> {
  const { storage } = engine.lake;
  const finished: Intent[] = [];
  for (const { path } of await storage.list(INTENTS)) {
    const intent = await readJson<Intent>(storage, path);
    if (!intent) continue;
    await carryOut(engine, path, intent);
    finished.push(intent);
  }
  return finished;
}
