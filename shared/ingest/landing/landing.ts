import { randomUUID } from 'node:crypto';
import pLimit from 'p-limit';
import { UsageError } from '../../base/errors.js';
import { suggestion } from '../../base/words.js';
import type { Engine } from '../../catalog/engine.js';
import { MODES, type Mode } from '../../catalog/settings/reading.js';
import { readJson } from '../../lake/storage/read-json.js';
import type { Storage } from '../../lake/storage/storage.js';
import type { Arrival } from './arrival.js';
import type { LocalFile } from './local-files.js';
import { isWorthCopying, keepLocalOriginal, keepOriginal, type Original } from './originals.js';

/*
 * Landing a file keeps its bytes and leaves a ticket. Any later run, on any machine, takes the ticket, so a landed
 * file survives a crash just as one in raw/ does, without being stored twice.
 */

const TICKETS = 'control/landing';
const CONCURRENT_COPIES = 4;

export interface LoadOptions {
  /** Reads the files as this source, instead of recognising them. */
  source?: string;
  /** Takes content that the lake already has as a new arrival. */
  again?: boolean;
  /** What the files mean. By default, what their mapping says, else `merge`. */
  mode?: Mode;
  /** Short for the mode `replace`. */
  replace?: boolean;
  /** Takes a snapshot that deletes most of its table. Without files, those that were refused for that. */
  force?: boolean;
}

export interface Landing extends LoadOptions, Pick<Arrival, 'isOwn' | 'copyOf'> {
  files: readonly (Omit<LocalFile, 'localPath'> & Partial<LocalFile>)[];
}

export const modeOf = ({ mode, replace }: LoadOptions): Mode | undefined => (replace ? 'replace' : mode);

/** For options that a person gave. */
export function checkLoadOptions({ catalog }: Engine, { source, mode, replace }: LoadOptions): void {
  if (source) catalog.sourceInUse(source);
  if (mode && !MODES.includes(mode)) throw new UsageError(`There is no mode "${mode}".${suggestion(mode, MODES)}`);
  if (replace && mode && mode !== 'replace')
    throw new UsageError(`--replace is a mode too, so it cannot go with --mode ${mode}.`);
}

export interface Ticket {
  path: string;
  landedAt: number;
  files: Omit<Arrival, 'arrival'>[];
}

/** A file past the size limit is refused unread, so it is not copied either. */
export function isTooLarge({ settings }: Engine, size: number): boolean {
  return size > settings.limits.maxFileBytes;
}

export async function land(engine: Engine, landing: Landing): Promise<void> {
  const { files, source, again, force, isOwn, copyOf } = landing;
  if (files.length === 0) return;
  const { storage, database } = engine.lake;
  const landed = await database.withSession((session) =>
    pLimit(CONCURRENT_COPIES).map(files, async ({ name, size, folder, modifiedAt, open, localPath }) => {
      const keep = async (): Promise<Original | undefined> =>
        localPath && isWorthCopying(size)
          ? keepLocalOriginal(session, await localPath(), size)
          : keepOriginal(storage, size, open);
      const original = isTooLarge(engine, size) ? undefined : await keep();
      const hints = { forcedSource: source, mode: modeOf(landing), again, force, isOwn, copyOf };
      return { name, size, folder, modifiedAt, checksum: original?.checksum, ...hints };
    }),
  );
  await storage.write(`${TICKETS}/${Date.now()}-${randomUUID()}.json`, JSON.stringify(landed));
}

/** Oldest first. */
export async function readTickets(storage: Storage): Promise<Ticket[]> {
  const tickets = (await storage.list(TICKETS)).map(async ({ path, modifiedAt }) => ({
    path,
    landedAt: modifiedAt,
    files: ((await readJson<Ticket['files']>(storage, path)) ?? []).map((file) => ({ ...file, ticket: path })),
  }));
  return Promise.all(tickets);
}
