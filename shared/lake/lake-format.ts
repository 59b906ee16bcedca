import { PermanentError } from '../base/errors.js';
import type { Lake } from './lake.js';
import { readJson } from './storage/read-json.js';
import type { Storage } from './storage/storage.js';

export const FORMAT_VERSION = 1;
const MARKER = 'control/lake.json';

/** Whether a lake has been started here. Throws if a later release wrote it. */
export async function checkLakeFormat(storage: Storage): Promise<boolean> {
  const marker = await readJson<{ formatVersion: number }>(storage, MARKER);
  if (marker && marker.formatVersion > FORMAT_VERSION) {
    throw new PermanentError(
      `The lake at ${storage.location} has format version ${marker.formatVersion}, ` +
        `but this release reads up to version ${FORMAT_VERSION}. Upgrade Freightlake.`,
    );
  }
  return marker !== undefined;
}

/** Makes a lake ready to be written to. */
export async function prepareLake({ storage, records }: Pick<Lake, 'storage' | 'records'>): Promise<void> {
  if (await checkLakeFormat(storage)) return;
  await Promise.all([storage.prepare(), records.prepare()]);
  await storage.writeIfAbsent(MARKER, JSON.stringify({ formatVersion: FORMAT_VERSION }));
}
