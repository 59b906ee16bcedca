import { setTimeout as sleep } from 'node:timers/promises';
import { RefusedFileError } from '../../base/errors.js';
import { formatCount } from '../../base/words.js';
import type { Engine } from '../../catalog/engine.js';
import type { Settings } from '../../catalog/settings/settings.js';
import type { Session } from '../../lake/sql/session.js';
import { MissingFileError, type StoredFile } from '../../lake/storage/storage.js';
import type { InputFile, SourceHints } from '../../reading/input/types.js';
import { recognise, type Recognition } from '../../reading/recognise.js';
import { recogniseRemnants } from '../../reading/remnants.js';
import type { Arrival, Identified, Identity } from '../landing/arrival.js';
import { isTooLarge } from '../landing/landing.js';
import { keepOriginal, originalPath, storedInput } from '../landing/originals.js';
import { unpack } from './unpack.js';

/** A file that the product wrote has the source's own columns, whatever mapping its name may match. */
export function settingsFor({ settings }: Engine, { isOwn }: Pick<Arrival, 'isOwn'>): Settings {
  return isOwn ? { ...settings, mappings: [] } : settings;
}

type Hints = SourceHints & Pick<Arrival, 'isOwn' | 'erased'>;

/** The kept bytes of a file. There are none once it is erased, and its remnants are read instead. */
export function inputOf(session: Session, { name, size, checksum = '', erased }: Arrival): InputFile {
  return storedInput(session, name, originalPath(checksum), erased ? 0 : size);
}

/** Throws RefusedFileError. */
export async function recognitionsOf(
  engine: Engine,
  session: Session,
  file: InputFile,
  { folder, forcedSource, mode, isOwn, erased }: Hints,
  sources = engine.catalog.sources,
): Promise<Recognition[]> {
  const [settings, hints] = [settingsFor(engine, { isOwn }), { folder, forcedSource, mode }];
  if (!erased) return recognise(session, file, { sources, settings, hints });
  const recognitions: Recognition[] = [];
  for (const source of sources) {
    const { isSpent = true, remnants = [] } = erased[source.name] ?? {};
    if (!isSpent)
      recognitions.push(await recogniseRemnants(session, source, remnants, { fileName: file.name, settings, hints }));
  }
  return recognitions;
}

export async function identityOf(engine: Engine, session: Session, file: InputFile, hints: Hints): Promise<Identity> {
  try {
    const recognitions = await recognitionsOf(engine, session, file, hints);
    return recognitions.length > 0 ? { status: 'recognised', recognitions } : { status: 'empty' };
  } catch (error) {
    if (error instanceof RefusedFileError) return { status: 'refused', reason: error.message };
    throw error;
  }
}

/** The checksum of a file in raw/, or undefined if someone is still writing it. */
async function keepFromRaw({ lake: { storage }, settings }: Engine, raw: StoredFile): Promise<string | undefined> {
  const settleMillis = settings.engine.settleSeconds * 1000;
  const wait = Math.min(settleMillis, raw.modifiedAt + settleMillis - Date.now());
  if (wait > 0) await sleep(wait);
  const isUnchanged = async (): Promise<boolean> => (await storage.stat(raw.path))?.etag === raw.etag;
  if (wait > 0 && !(await isUnchanged())) return undefined;
  try {
    const original = await keepOriginal(storage, raw.size, () => storage.openStream(raw.path));
    return (await isUnchanged()) ? original?.checksum : undefined;
  } catch (error) {
    if (error instanceof MissingFileError) return undefined;
    throw error;
  }
}

async function identifyOne(engine: Engine, session: Session, file: Arrival): Promise<Identified> {
  const { size, raw } = file;
  if (isTooLarge(engine, size)) {
    const limit = formatCount(engine.settings.limits.maxFileBytes);
    return {
      ...file,
      status: 'refused',
      reason: `It has ${formatCount(size)} bytes, and limits.maxFileBytes is ${limit}.`,
    };
  }
  const checksum = file.checksum ?? (raw && (await keepFromRaw(engine, raw)));
  if (!checksum) return { ...file, status: 'changing' };
  const input = inputOf(session, { ...file, checksum });
  return { ...file, checksum, ...(await identityOf(engine, session, input, file)) };
}

/** Keeps a file's bytes, if that is still to do, and finds the sources that it feeds. A zip gives its members. */
export async function identify(engine: Engine, session: Session, file: Arrival): Promise<Identified[]> {
  const { name, size, checksum } = file;
  // The same zip came twice at once, and the run that unpacked it has dropped it.
  if (checksum && !file.erased && /\.zip$/i.test(name) && !(await engine.lake.storage.stat(originalPath(checksum))))
    return [];
  const identified = await identifyOne(engine, session, file);
  if (identified.status !== 'refused' || !identified.checksum || file.erased) return [identified];

  const zip = { ...file, checksum: identified.checksum };
  const members = await unpack(engine, session, zip, storedInput(session, name, originalPath(zip.checksum), size));
  // A workbook that is cut off cannot be told from a zip that is.
  if (members === undefined || (typeof members === 'string' && /\.xls[xm]$/i.test(name))) return [identified];
  if (typeof members === 'string') return [{ ...identified, reason: members }];
  const all: Identified[] = [];
  for (const member of members) all.push(await identifyOne(engine, session, member));
  return all;
}
