import { PermanentError } from '../base/errors.js';
import type { Lake } from './lake.js';
import { readJson } from './storage/read-json.js';
import type { Storage } from './storage/storage.js';

/** Version 2 has rows in bronze that must not be taken in as they stand: withdrawn, filtered, partial and deleting ones. */
export const FORMAT_VERSION = 2;
const MARKER = 'control/lake.json';

/** Undefined if no lake has been started here. Throws if a later release wrote it. */
async function formatOf(storage: Storage): Promise<number | undefined> {
  const marker = await readJson<{ formatVersion: number }>(storage, MARKER);
  if (marker && marker.formatVersion > FORMAT_VERSION) {
    throw new PermanentError(
      `The lake at ${storage.location} has format version ${marker.formatVersion}, ` +
        `but this release reads up to version ${FORMAT_VERSION}. Upgrade Freightlake.`,
    );
  }
  return marker?.formatVersion;
}

/** Whether a lake has been started here. Throws if a later release wrote it. */
export async function checkLakeFormat(storage: Storage): Promise<boolean> {
  return (await formatOf(storage)) !== undefined;
}

/**
 * Makes a lake ready to be written to. One of version 1 needs only the new number, which keeps earlier releases out:
 * its bronze reads as it is, and the next run restates silver.
 */
export async function prepareLake({ storage, records }: Pick<Lake, 'storage' | 'records'>): Promise<void> {
  const format = await formatOf(storage);
  if (format === FORMAT_VERSION) return;
  const marker = JSON.stringify({ formatVersion: FORMAT_VERSION });
  if (format !== undefined) return storage.write(MARKER, marker);
  await Promise.all([storage.prepare(), records.prepare()]);
  await storage.writeIfAbsent(MARKER, marker);
}
