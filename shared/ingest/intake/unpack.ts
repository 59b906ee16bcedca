import { RefusedFileError } from '../../base/errors.js';
import type { Engine } from '../../catalog/engine.js';
import type { Session } from '../../lake/sql/session.js';
import type { InputFile } from '../../reading/input/types.js';
import { withZipMembers } from '../../reading/input/zip.js';
import type { Arrival, Identified } from '../landing/arrival.js';
import { keepOriginal } from '../landing/originals.js';

/** Takes each data file of a zip as if it had come by itself. Undefined for another file, and a string for a refusal. */
export async function eachMember<Zip extends Omit<Arrival, 'arrival'>, T>(
  { settings }: Engine,
  session: Session,
  zip: Zip,
  input: InputFile,
  take: (member: Zip, content: InputFile) => Promise<T>,
): Promise<T[] | string | undefined> {
  const context = { limits: settings.limits, scratchPath: () => session.scratchPath() };
  try {
    return await withZipMembers(input, context, async (members) => {
      const taken: T[] = [];
      for (const member of members) {
        // Its folders name its source, as they would if the zip were one.
        const folder = [zip.folder ?? [], member.folders].flat().join('/') || undefined;
        taken.push(await take({ ...zip, name: member.name, size: member.size, folder }, member));
      }
      return taken;
    });
  } catch (error) {
    if (error instanceof RefusedFileError) return error.message;
    throw error;
  }
}

/** Keeps the bytes of each member. */
export function unpack(
  engine: Engine,
  session: Session,
  zip: Arrival,
  input: InputFile,
): Promise<Arrival[] | string | undefined> {
  return eachMember(engine, session, zip, input, async (member, content) => {
    const original = await keepOriginal(engine.lake.storage, content.size, () => content.open());
    return { ...member, checksum: original?.checksum, zip: zip.checksum };
  });
}

/**
 * Members come with their zip's arrival number, and get their own here, in order. The first takes over the number of a
 * zip that was once refused, so that its entry replaces the refusal.
 */
export function numberMembers(
  files: readonly Identified[],
  arrivedBefore: number,
): { files: Identified[]; lastArrival: number } {
  let last = arrivedBefore;
  const numbered = files.map((file, i) =>
    file.isRevisit && file.arrival !== files[i - 1]?.arrival ? file : { ...file, isRevisit: false, arrival: ++last },
  );
  return { files: numbered, lastArrival: last };
}
