import type { Engine } from '../../catalog/engine.js';
import { PROCESSED_FILES } from '../../catalog/models/system-tables.js';
import { fingerprint } from '../../base/hash.js';
import { readTable } from '../../lake/delta/scan.js';
import { readTickets } from '../landing/landing.js';
import { originalPath } from '../landing/originals.js';
import { ENQUEUED_TIME } from './capture-fields.js';
import { EVENT_FILE_PREFIX, type EventFile } from './event-files.js';

/** A redelivery goes back only to the host's last checkpoint, which is far less than either of these. */
const MAX_FILES = 100;
const MAX_BYTES = 64 * 2 ** 20;

const TIME_FIELD = new RegExp(`"${ENQUEUED_TIME}":"([^"]+)"`);

/** The events gathered last, read back from their files. Only for the rare case that the record cannot settle. */
export interface RecentEvents {
  /** When the hub took the latest of them. */
  latest: string | undefined;
  /** Whether one of them has this very line, but for the enqueued time. */
  has(line: string): boolean;
}

/** Newest first. */
async function checksumsOf({ lake }: Engine, lastFiles: readonly EventFile[]): Promise<Set<string>> {
  const landed = (await readTickets(lake.storage)).reverse().flatMap((ticket) => ticket.files);
  const logged = await lake.database.withSession(async (session) => {
    const log = await readTable(session, lake.table(PROCESSED_FILES.name), PROCESSED_FILES.columns);
    return session.rows<{ name: string; checksum: string | null }>(
      `select file_name as name, checksum from (${log})
       where starts_with(file_name, '${EVENT_FILE_PREFIX}') order by arrival desc limit ${MAX_FILES}`,
    );
  });
  const files = [...lastFiles, ...landed, ...logged].filter(({ name }) => name.startsWith(EVENT_FILE_PREFIX));
  return new Set(files.flatMap(({ checksum }) => checksum ?? []).slice(0, MAX_FILES));
}

export async function recentEvents(engine: Engine, lastFiles: readonly EventFile[]): Promise<RecentEvents> {
  const digestOf = (line: string): number => fingerprint(line.replace(TIME_FIELD, ''));
  const digests = new Set<number>();
  let [latest, bytes] = ['', 0];
  for (const checksum of await checksumsOf(engine, lastFiles)) {
    const content = await engine.lake.storage.read(originalPath(checksum));
    for (const line of content?.toString().split('\n') ?? []) {
      const time = TIME_FIELD.exec(line)?.[1] ?? '';
      if (time > latest) latest = time;
      digests.add(digestOf(line));
    }
    if ((bytes += content?.length ?? 0) > MAX_BYTES) break;
  }
  return { latest: latest || undefined, has: (line) => digests.has(digestOf(line)) };
}
