import { posix } from 'node:path';
import type { Engine } from '../../catalog/engine.js';
import { readJson } from '../../lake/storage/read-json.js';
import type { Storage, StoredFile } from '../../lake/storage/storage.js';
import { byName, isDataFileName } from '../../reading/input/data-files.js';
import { erasureProgress } from '../../steps/erased-keys.js';
import { waitingEvents } from '../events/gather.js';
import type { Arrival } from '../landing/arrival.js';
import { readTickets } from '../landing/landing.js';

/** The version of each file in raw/ that has been dealt with. Only a cache: losing it costs a round of hashing. */
const SEEN = 'control/intake/seen.json';

export type SeenFiles = Record<string, string>;

export interface RawFolder {
  /** In the order they came. */
  unseen: StoredFile[];
  /** The entries of the cache that still hold. */
  seen: SeenFiles;
}

export function isRawInput({ path }: StoredFile): boolean {
  const isHidden = path
    .split('/')
    .slice(0, -1)
    .some((folder) => folder.startsWith('.'));
  return !isHidden && isDataFileName(posix.basename(path));
}

export async function surveyRaw(storage: Storage): Promise<RawFolder> {
  const [listed, cached = {}] = await Promise.all([storage.list('raw'), readJson<SeenFiles>(storage, SEEN)]);
  const files = listed.filter(isRawInput);
  const isSeen = ({ path, etag }: StoredFile): boolean => cached[path] === etag;
  // Files copied within one second count as one drop, so their names decide.
  const second = (file: StoredFile): number => Math.floor(file.modifiedAt / 1000);
  return {
    unseen: files.filter((file) => !isSeen(file)).sort((a, b) => second(a) - second(b) || byName(a.path, b.path)),
    seen: Object.fromEntries(files.filter(isSeen).map(({ path, etag }) => [path, etag])),
  };
}

export function saveSeen(storage: Storage, seen: SeenFiles): Promise<void> {
  return storage.write(SEEN, JSON.stringify(seen));
}

export function rawArrival(raw: StoredFile): Omit<Arrival, 'arrival'> {
  const folder = raw.path.split('/').slice(1, -1).join('/') || undefined;
  return { name: posix.basename(raw.path), size: raw.size, folder, raw, modifiedAt: Math.floor(raw.modifiedAt) };
}

/** Files and event batches that have come, and that no run has taken yet. */
export async function waitingFiles(engine: Engine): Promise<{ name: string; since: string }[]> {
  const { lake } = engine;
  const [{ unseen }, tickets] = await Promise.all([surveyRaw(lake.storage), readTickets(lake.storage)]);
  const files = [
    ...unseen.map(({ path, modifiedAt }) => ({ name: path, since: modifiedAt })),
    ...tickets.flatMap(({ files, landedAt }) => files.map(({ name }) => ({ name, since: landedAt }))),
  ].map(({ name, since }) => ({ name, since: new Date(since).toISOString() }));
  return [...files, ...(await waitingEvents(engine))];
}

/** An erasure that a kill left open counts too. */
export async function hasWaitingInput(engine: Engine): Promise<boolean> {
  const { asked, finished } = await erasureProgress(engine);
  return asked > finished || (await waitingFiles(engine)).length > 0;
}
