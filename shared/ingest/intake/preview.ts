import type { Engine } from '../../catalog/engine.js';
import type { InputFile } from '../../reading/input/types.js';
import { progressOf } from '../../steps/freshness.js';
import { waitingEvents } from '../events/gather.js';
import { readTickets } from '../landing/landing.js';
import type { LocalFile } from '../landing/local-files.js';
import { digest, originalPath, storedInput } from '../landing/originals.js';
import { filesToRevisit, logProgress } from './file-log.js';
import { readingFingerprint } from './fingerprints.js';
import { identityOf } from './identify.js';
import { fileKey } from './triage.js';
import { rawArrival, surveyRaw } from './waiting.js';

export interface FilePreview {
  name: string;
  source: string | null;
  action: 'load' | 'read again' | 'skip' | 'refuse';
  reason: string | null;
}

export interface PreviewOptions {
  files?: readonly LocalFile[];
  source?: string;
  again?: boolean;
}

/** What an intake would do with these files and with all that is waiting. It writes nothing. */
export function previewIntake(engine: Engine, { files = [], source, again }: PreviewOptions): Promise<FilePreview[]> {
  const { storage, database } = engine.lake;
  return database.withSession(async (session) => {
    const isCurrent = (await logProgress(engine)).settings === readingFingerprint(engine);
    const waiting = [
      ...(isCurrent ? [] : await filesToRevisit(engine)),
      ...(await surveyRaw(storage)).unseen.map(rawArrival),
      ...(await readTickets(storage)).flatMap((ticket) => ticket.files),
    ].flatMap((file) => {
      const path = file.checksum ? originalPath(file.checksum) : file.raw?.path;
      return path ? [{ ...file, input: storedInput(session, file.name, path, file.size) }] : [];
    });
    const given = files.map((file) => ({
      folder: file.folder,
      forcedSource: source,
      again,
      isRevisit: false,
      input: file as InputFile,
    }));

    const previews: FilePreview[] = [];
    const queued = new Set<string>();
    for (const { input, ...file } of [...waiting, ...given]) {
      const { name } = input;
      const identity = await identityOf(engine, session, input, file);
      if (identity.status !== 'recognised') {
        const reason = identity.status === 'refused' ? identity.reason : 'It is empty.';
        previews.push({ name, source: null, action: identity.status === 'refused' ? 'refuse' : 'skip', reason });
        continue;
      }
      const key = fileKey((await digest(await input.open())).checksum);
      for (const recognition of identity.recognitions) {
        const bronze = `bronze.${recognition.source}`;
        const isKnown =
          queued.has(bronze + key) || progressOf(await engine.lake.table(bronze).snapshot(), key) !== undefined;
        queued.add(bronze + key);
        const action = file.isRevisit ? 'read again' : isKnown && !file.again ? 'skip' : 'load';
        const reason = {
          'read again': 'The settings have changed.',
          skip: 'The lake has this content already.',
          load: null,
        }[action];
        previews.push({ name, source: recognition.source, action, reason });
      }
    }
    const batches = (await waitingEvents(engine)).map(({ name }) => ({
      name,
      source: null,
      action: 'load' as const,
      reason: 'Captured events.',
    }));
    return [...previews, ...batches];
  });
}
