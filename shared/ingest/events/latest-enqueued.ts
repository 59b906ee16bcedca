import type { Engine } from '../../catalog/engine.js';
import { originalPath } from '../landing/originals.js';
import { ENQUEUED_TIME } from './capture-fields.js';
import type { EventFile } from './event-files.js';

/**
 * When the hub took the latest event gathered so far, for a record that does not say. It comes from bronze's statistics
 * and from the last gathering's files, which may not be loaded yet. Undefined where those cannot tell.
 */
export async function latestEnqueuedTime(engine: Engine, lastFiles: readonly EventFile[]): Promise<string | undefined> {
  const { lake, catalog } = engine;
  const times: string[] = [];
  for (const { name } of catalog.sources) {
    const snapshot = await lake.table(`bronze.${name}`).snapshot();
    if (!snapshot?.columns.some((column) => column.name === ENQUEUED_TIME)) continue;
    const bounds = snapshot.files.flatMap(({ max }) => max[ENQUEUED_TIME] ?? []).map(String);
    // A column far to the right has no statistics.
    if (bounds.length === 0) return undefined;
    times.push(...bounds.sort().slice(-1));
  }
  const field = new RegExp(`(?<="${ENQUEUED_TIME}":")[^"]+`, 'g');
  for (const { checksum } of lastFiles) {
    const found = (await lake.storage.read(originalPath(checksum)))?.toString().match(field) ?? [];
    times.push(...found.sort().slice(-1));
  }
  return times.sort().at(-1);
}
