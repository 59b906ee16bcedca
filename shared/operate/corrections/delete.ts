import type { Engine } from '../../catalog/engine.js';
import type { Landing } from '../../ingest/landing/landing.js';
import { memoryFile } from '../../ingest/landing/local-files.js';
import { hasWaitingInput } from '../../run/run.js';
import { planTables } from '../../run/plan.js';
import { findKeys, parseKey, type WrittenKey } from './keys.js';

/** A file that deletes these keys, each a JSON object of the source's key columns. */
export function deletionOf(source: string, keys: readonly string[]): Landing {
  const lines = keys.map((key) => `${key.slice(0, -1)},"is_deleted":true}\n`);
  // A key can be deleted, come back and be deleted again, which makes the same file twice.
  return {
    files: [memoryFile(`deletion_${source}.jsonl`, lines.join(''))],
    source,
    mode: 'update',
    again: true,
    isOwn: true,
  };
}

/**
 * Deletes keys by loading a file that says so, which can be withdrawn like any other.
 *
 * @param run Brings the tables up to date. It is called first without a landing if they are behind, so that the keys
 *   are looked up among all rows, and no file that came before the command outranks it.
 */
export async function deleteKeys<T>(
  engine: Engine,
  name: string,
  written: readonly WrittenKey[],
  run: (landing?: Landing) => Promise<T>,
): Promise<{ keys: number; run: T }> {
  const source = engine.catalog.sourceInUse(name);
  for (const key of written) parseKey(source, key);
  if ((await hasWaitingInput(engine)) || (await planTables(engine)).length > 0) await run();
  const keys = written.length > 0 ? await findKeys(engine, source, written) : [];
  return { keys: keys.length, run: await run(keys.length > 0 ? deletionOf(name, keys) : undefined) };
}
