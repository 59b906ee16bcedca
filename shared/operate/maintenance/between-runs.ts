import { randomUUID } from 'node:crypto';
import type { Engine } from '../../catalog/engine.js';
import { finishIntents } from '../../ingest/intake/intent.js';
import { withLock } from '../../steps/run-lock.js';

/** Runs `work` while no run does. `owner` is the name under which the lock is held. */
export function betweenRuns<T>(engine: Engine, work: (owner: string) => Promise<T>, onWait?: () => void): Promise<T> {
  const owner = `upkeep-${randomUUID()}`;
  const settled = async (): Promise<T> => {
    // A killed intake's files are in no commit yet, and its commits name files that upkeep might replace.
    await finishIntents(engine);
    return work(owner);
  };
  return withLock(engine.lake.storage, owner, settled, onWait);
}
