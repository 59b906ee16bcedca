import type { Engine } from '../../catalog/engine.js';
import type { InputFile } from '../../reading/input/types.js';
import { waitingEvents } from '../events/gather.js';
import type { Arrival, Identified, Identity } from '../landing/arrival.js';
import { modeOf, readTickets, type LoadOptions } from '../landing/landing.js';
import type { LocalFile } from '../landing/local-files.js';
import { digest, originalPath, storedInput } from '../landing/originals.js';
import { logProgress } from './file-log.js';
import { readingFingerprint } from './fingerprints.js';
import { identityOf } from './identify.js';
import { KnownContent } from './known-content.js';
import { filesToForce, filesToRevisit } from './revisits.js';
import { unfitMode } from './triage.js';
import { eachMember } from './unpack.js';
import { rawArrival, surveyRaw } from './waiting.js';

export interface FilePreview {
  name: string;
  source: string | null;
  action: 'load' | 'read again' | 'skip' | 'refuse';
  reason: string | null;
}

export interface PreviewOptions extends LoadOptions {
  files?: readonly LocalFile[];
}

function previewsOf(engine: Engine, known: KnownContent, file: Identified): FilePreview[] {
  const { name } = file;
  if (file.status === 'refused') return [{ name, source: null, action: 'refuse', reason: file.reason }];
  if (file.status !== 'recognised') return [{ name, source: null, action: 'skip', reason: 'It is empty.' }];
  return file.recognitions.map((recognition): FilePreview => {
    const { source, mode } = recognition;
    const unfit = unfitMode(engine, recognition);
    if (unfit) return { name, source, action: 'refuse', reason: unfit };
    if (file.isRevisit && !file.force)
      return { name, source, action: 'read again', reason: 'The settings have changed.' };
    const repeat = known.repeatOf(file, recognition);
    if (repeat?.heldAs.length === 0) return { name, source, action: 'skip', reason: repeat.message };
    if (!repeat) known.queue(file, recognition);
    const reasons = [
      repeat && 'The lake has this content already.',
      mode === 'replace' && 'It withdraws the earlier files of its name.',
      mode === 'snapshot' && !repeat && 'It deletes the keys that it lacks.',
    ];
    return { name, source, action: repeat ? 'skip' : 'load', reason: reasons.filter(Boolean).join(' ') || null };
  });
}

/** What an intake would do with these files and with all that is waiting. It writes nothing. */
export function previewIntake(engine: Engine, options: PreviewOptions): Promise<FilePreview[]> {
  const { files = [], source, again, force } = options;
  const { storage, database } = engine.lake;
  return database.withSession(async (session) => {
    const { settings, lastArrival } = await logProgress(engine);
    const isCurrent = settings === readingFingerprint(engine);
    const waiting = [
      ...(isCurrent ? [] : await filesToRevisit(engine)),
      ...(force && files.length === 0 ? await filesToForce(engine) : []),
      ...(await surveyRaw(storage)).unseen.map(rawArrival),
      ...(await readTickets(storage)).flatMap((ticket) => ticket.files),
    ].flatMap((file) => {
      const path = file.checksum ? originalPath(file.checksum) : file.raw?.path;
      return path ? [{ ...file, input: storedInput(session, file.name, path, file.erased ? 0 : file.size) }] : [];
    });
    const given = files.map((file) => ({
      name: file.name,
      size: file.size,
      folder: file.folder,
      modifiedAt: file.modifiedAt,
      forcedSource: source,
      mode: modeOf(options),
      again,
      input: file as InputFile,
    }));

    const identified: Identified[] = [];
    const add = async (file: Omit<Arrival, 'arrival'>, input: InputFile, identity: Identity): Promise<void> => {
      const isUnhashed = identity.status === 'recognised' && !file.erased;
      const checksum = isUnhashed ? (await digest(await input.open())).checksum : undefined;
      identified.push({ arrival: lastArrival + identified.length + 1, ...file, checksum, ...identity });
    };
    for (const { input, ...file } of [...waiting, ...given]) {
      const identity = await identityOf(engine, session, input, file);
      const unpacked =
        identity.status === 'refused' &&
        (await eachMember(engine, session, file, input, async (member, content) =>
          add(member, content, await identityOf(engine, session, content, member)),
        ));
      if (typeof unpacked === 'string') await add(file, input, { status: 'refused', reason: unpacked });
      else if (!unpacked) await add(file, input, identity);
    }
    const known = await KnownContent.of(engine, new Date().toISOString(), identified);
    const previews = identified.flatMap((file) => previewsOf(engine, known, file));
    const batches = (await waitingEvents(engine)).map(({ name }) => ({
      name,
      source: null,
      action: 'load' as const,
      reason: 'Captured events.',
    }));
    return [...previews, ...batches];
  });
}
