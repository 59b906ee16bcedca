import { UsageError } from '../../shared/base/errors.js';
import type { Engine } from '../../shared/catalog/engine.js';
import type { Lake } from '../../shared/lake/lake.js';
import { openStorage } from '../../shared/lake/open-storage.js';
import type { OpenedStorage } from '../../shared/lake/storage/opened-storage.js';
import { logLine, type Logger } from './log.js';

/** An instance runs two activities at once on 0.8 GB of temp disk, and each also needs room for what it writes. */
const LOCAL_FILE_MB = 300;

/** Opens once for all callers, and again after a failure. */
function once<T>(open: () => Promise<T>): () => Promise<T> {
  let opening: Promise<T> | undefined;
  return () =>
    (opening ??= open().catch((error: unknown) => {
      opening = undefined;
      throw error;
    }));
}

/** Enough for a trigger, which so never loads DuckDB. */
export const appStorage = once(async (): Promise<OpenedStorage> => {
  // The command line's default, a local folder, would lose data on an instance.
  if (!process.env.FREIGHTLAKE_LAKE)
    throw new UsageError('Set the app setting FREIGHTLAKE_LAKE: azurite, or an account URL.');
  const localFileMb = Number(process.env.FREIGHTLAKE_LOCAL_FILE_MB || LOCAL_FILE_MB);
  if (!(localFileMb > 0)) throw new UsageError('FREIGHTLAKE_LOCAL_FILE_MB must be a number of megabytes.');
  return openStorage(process.env.FREIGHTLAKE_LAKE, { localFileMb });
});

/** One for the worker's life, so that its invocations share a memory limit, the file cache and the Delta logs. */
const appLake = once(async (): Promise<Lake> => {
  const [{ Lake }, { storage, records }] = await Promise.all([import('../../shared/lake/lake.js'), appStorage()]);
  return Lake.over(storage, records);
});

let latest: { runId: string | undefined; engine: Engine } | undefined;

/** An engine that logs to this invocation. The stored settings are read once per run, or without one, each time. */
export async function appEngine(logger: Logger, runId?: string): Promise<Engine> {
  let engine = runId !== undefined && latest?.runId === runId ? latest.engine : undefined;
  if (!engine) {
    const [{ openEngine }, { domains }] = await Promise.all([
      import('../../shared/catalog/engine.js'),
      import('../../domains/index.js'),
    ]);
    engine = await openEngine({ domains, lake: await appLake() });
    if (runId !== undefined) latest = { runId, engine };
  }
  return {
    ...engine,
    log: ({ event, ...fields }) => logger[event === 'step_failed' ? 'error' : 'log'](logLine(event, fields)),
  };
}
