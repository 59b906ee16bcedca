import { randomUUID } from 'node:crypto';
import pLimit from 'p-limit';
import type { Engine } from '../../catalog/engine.js';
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

export interface Landing {
  files: readonly (Omit<LocalFile, 'localPath'> & Partial<LocalFile>)[];
  /** Overrides recognition. */
  source?: string;
  /** Takes bytes that the lake already has as a new arrival. */
  again?: boolean;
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

export async function land(engine: Engine, { files, source, again }: Landing): Promise<void> {
  if (source) engine.catalog.sourceInUse(source);
  if (files.length === 0) return;
  const { storage, database } = engine.lake;
  const landed = await database.withSession((session) =>
    pLimit(CONCURRENT_COPIES).map(files, async ({ name, size, folder, open, localPath }) => {
      const keep = async (): Promise<Original | undefined> =>
        localPath && isWorthCopying(size)
          ? keepLocalOriginal(session, await localPath(), size)
          : keepOriginal(storage, size, open);
      const original = isTooLarge(engine, size) ? undefined : await keep();
      return { name, size, folder, checksum: original?.checksum, forcedSource: source, again };
    }),
  );
  await storage.write(`${TICKETS}/${Date.now()}-${randomUUID()}.json`, JSON.stringify(landed));
}

/** Oldest first. */
export async function readTickets(storage: Storage): Promise<Ticket[]> {
  const tickets = (await storage.list(TICKETS)).map(async ({ path, modifiedAt }) => ({
    path,
    landedAt: modifiedAt,
    files: (await readJson<Ticket['files']>(storage, path)) ?? [],
  }));
  return Promise.all(tickets);
}
