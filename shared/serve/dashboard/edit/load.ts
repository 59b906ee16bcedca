import { basename } from 'node:path';
import { messageOf } from '../../../base/errors.js';
import { counted } from '../../../base/words.js';
import type { Engine } from '../../../catalog/engine.js';
import type { WrittenMapping } from '../../../catalog/sources/mapping.js';
import { logProgress } from '../../../ingest/intake/file-log.js';
import { readTickets } from '../../../ingest/landing/landing.js';
import type { LocalFile } from '../../../ingest/landing/local-files.js';
import { originalPath } from '../../../ingest/landing/originals.js';
import { loggedFiles } from '../../../operate/corrections/files.js';
import { withdrawFiles } from '../../../operate/corrections/withdraw.js';
import { betweenRuns } from '../../../operate/maintenance/between-runs.js';
import { requireSoundProject } from '../../../run/project/keep.js';
import { recentRuns } from '../../../steps/run-log.js';
import type { RunRecord } from '../../../steps/run-record.js';
import type { EditedMapping, Outcome } from '../layout/edit-protocol.js';
import { failure, onWaitOf, outcomeOf, problemsOf, runChange, type Change } from './change.js';
import { tryImport } from './forecast.js';
import { addMapping, reopen, type SavedMapping } from './saved-mapping.js';

export interface Import {
  file: LocalFile;
  /** Absent if the settings read the file as they are. */
  mapping?: EditedMapping;
  /** The settings file. */
  config?: string;
  /** Where to go after a load into this source. */
  linksFor: (source: string, record: RunRecord) => Outcome['links'];
}

/** A table that was failing already is no fault of this file's. */
function hasFailed(record: RunRecord, name: string, before?: RunRecord): boolean {
  const isOld = (step: string): boolean => step !== 'intake' && !!before?.failures.some((each) => each.step === step);
  const own = record.files.filter((file) => file.name === name);
  return (
    record.failures.some(({ step }) => !isOld(step)) ||
    (own.length > 0 && own.every(({ status }) => status === 'REFUSED'))
  );
}

/** Takes away a file that was landed but never read, which any later run would load. */
async function dropTicket(engine: Engine, { name, modifiedAt }: LocalFile): Promise<void> {
  const { storage } = engine.lake;
  const tickets = await readTickets(storage);
  const own = tickets.find(({ files }) => files.some((file) => file.name === name && file.modifiedAt === modifiedAt));
  if (!own) return;
  await storage.delete(own.path);
  const others = tickets.filter((ticket) => ticket !== own).flatMap(({ files }) => files);
  const needed = [...others, ...(await loggedFiles(engine)).map(({ entry }) => entry)].map((each) => each.checksum);
  for (const { checksum } of own.files)
    if (checksum && !needed.includes(checksum)) await storage.delete(originalPath(checksum));
}

/** Returns whether rows had reached bronze, where they stay as withdrawn. */
async function takeBack(
  change: Change,
  { file, config }: Import,
  isOwn: (arrived: { id: number; name: string }) => boolean,
  saved?: SavedMapping,
): Promise<boolean> {
  const { engine } = change;
  const onWait = onWaitOf(change);
  change.report({ text: 'Taking the import back' });
  await betweenRuns(engine, () => Promise.all([saved?.undo(), dropTicket(engine, file)]), onWait);
  const arrived = (await loggedFiles(engine)).map((logged) => logged.file);
  const ids = arrived.filter((each) => each.state === 'loaded' && isOwn(each)).map(({ id }) => id);
  if (ids.length === 0) return false;
  await withdrawFiles(engine, ids, { onWait });
  await runChange({ ...change, engine: await reopen(engine, config) });
  return true;
}

function headlineOf(record: RunRecord, { name }: LocalFile, names: readonly string[]): string {
  const own = record.files.filter((file) => names.includes(file.name));
  const loaded = own.filter(({ status }) => status === 'LOADED');
  const rows = loaded.reduce((total, file) => total + file.rows, 0);
  return loaded.length > 0 ? `Read ${counted(rows, 'row')} from ${name}.` : `Skipped ${name}. ${own[0]?.message ?? ''}`;
}

/** Saves the mapping and loads the file, or does neither. */
export async function loadImport(change: Change, request: Import): Promise<Outcome> {
  const { engine } = change;
  const { file, mapping, config } = request;
  const notLoaded = `${file.name} was not loaded.`;
  change.report({ text: 'Checking the file' });
  const { forecast, read, names } = await tryImport(engine, file, mapping);
  if (forecast.obstacle) return failure(notLoaded, [forecast.obstacle], ['Nothing was saved.']);
  await requireSoundProject(engine);

  const [[before], { lastArrival }] = await Promise.all([recentRuns(engine.lake.records, 1), logProgress(engine)]);
  const saved = mapping && (await addMapping(engine, config, mapping as WrittenMapping));
  const record = await runChange({ ...change, engine: saved?.engine ?? engine }, { files: [file] }).catch(messageOf);
  if (typeof record === 'string' || hasFailed(record, file.name, before)) {
    const wasRead = await takeBack(change, request, ({ id, name }) => id > lastArrival && names.includes(name), saved);
    return failure(notLoaded, typeof record === 'string' ? [record] : problemsOf(record), [
      wasRead
        ? 'The settings are as they were, and the file was withdrawn, so no figure counts its rows.'
        : 'The settings and the tables are as they were.',
    ]);
  }
  const outcome = outcomeOf(headlineOf(record, file, names), record);
  const note = `The mapping is saved in ${config ? basename(config) : "the lake's settings"}. Files named ${mapping?.files ?? '*'} now load with no further step.`;
  return {
    ...outcome,
    lines: [...outcome.lines, ...(mapping ? [note] : [])],
    links: request.linksFor(read?.source ?? '', record),
  };
}
