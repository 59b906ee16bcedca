import { posix } from 'node:path';
import { RefusedFileError } from '../../base/errors.js';
import type { Engine } from '../../catalog/engine.js';
import type { StoredFile } from '../../lake/storage/storage.js';
import { plainText } from '../../reading/input/plain-text.js';
import { withZipMembers } from '../../reading/input/zip.js';
import type { KeySearch } from '../../steps/key-traces.js';
import { digest, storedInput } from '../landing/originals.js';

/* Files that no bronze row leads to are judged by their bytes. */

/** Whether a lake file's text holds a key. False if there is no such file. */
export async function holdsKey({ lake, settings }: Engine, search: KeySearch, path: string): Promise<boolean> {
  const file = await lake.storage.stat(path);
  if (!file) return false;
  return lake.database.withSession((session) =>
    search.isInAny(plainText(session, storedInput(session, posix.basename(path), path, file.size), settings.limits)),
  );
}

/** Whether a file in raw/ has the bytes of one of these originals, or is a zip that holds them. */
export async function isCopyOf(
  { lake, settings }: Engine,
  { path, size }: StoredFile,
  sizesByChecksum: ReadonlyMap<string, number>,
): Promise<boolean> {
  const sizes = new Set(sizesByChecksum.values());
  if (sizes.size === 0) return false;
  if (sizes.has(size) && sizesByChecksum.has((await digest(await lake.storage.openStream(path))).checksum)) return true;
  // A zip is told by its bytes, but opening every file to find one would cost a request each.
  if (/\.(csv|tsv|txt|jsonl?|ndjson|parquet|xlsx|gz)$/i.test(path)) return false;
  return lake.database.withSession(async (session) => {
    const context = { limits: settings.limits, scratchPath: () => session.scratchPath() };
    const isHeld = await withZipMembers(
      storedInput(session, posix.basename(path), path, size),
      context,
      async (members) => {
        for (const member of members.filter((each) => sizes.has(each.size)))
          if (sizesByChecksum.has((await digest(await member.open())).checksum)) return true;
        return false;
      },
    ).catch((error: unknown) => {
      if (!(error instanceof RefusedFileError)) throw error;
    });
    return isHeld === true;
  });
}
