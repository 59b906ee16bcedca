import { posix } from 'node:path';
import pLimit from 'p-limit';
import { batchesOf, groupBy } from '../../base/batches.js';
import type { Engine } from '../../catalog/engine.js';
import { compareText } from '../../lake/storage/paths.js';
import { readJson } from '../../lake/storage/read-json.js';
import type { StoredFile } from '../../lake/storage/storage.js';
import { land } from '../landing/landing.js';
import { originalPath } from '../landing/originals.js';
import { decodeBatch, waitingBatches } from './captured.js';
import { EventFiles, type CapturedEvent, type EventFile } from './event-files.js';
import { addEvent, hasEarlierTwin, type SeenEvents } from './hub-lives.js';
import { recentEvents, type RecentEvents } from './recent-events.js';

/*
 * A gathering turns some batches into files. It has happened once its record is stored, by put-if-absent, under the
 * next number. Whoever then finds one of its batches still waiting lands its files and deletes the batches; landing
 * the same bytes twice adds nothing. Only the highest record counts, and it holds every sequence number taken so far.
 */

const GATHERINGS = 'control/events/gatherings';
/** A gathering holds its events in memory, a few times over. */
const MAX_GATHERING_BYTES = 16 * 2 ** 20;
const MAX_GATHERING_BATCHES = 5000;
const CONCURRENT_REQUESTS = 16;

interface Gathering extends SeenEvents {
  number: number;
  batches: string[];
  files: EventFile[];
}

const recordPath = (number: number): string => `${GATHERINGS}/${String(number).padStart(12, '0')}.json`;

async function lastGathering(engine: Engine): Promise<Gathering> {
  const { storage } = engine.lake;
  const records = await storage.list(GATHERINGS);
  const last = records.pop();
  if (!last) return { number: 0, seen: {}, lives: {}, batches: [], files: [] };
  for (const { path } of records) await storage.delete(path);
  const stored = await readJson<Omit<Gathering, 'lives'> & Partial<SeenEvents>>(storage, last.path);
  if (!stored) return lastGathering(engine);
  if (stored.lives) return { ...stored, lives: stored.lives };
  // Version 0.1 kept no times. At the latest, its events were enqueued when the record was written.
  const end = (await recentEvents(engine, stored.files)).latest ?? new Date(last.modifiedAt).toISOString();
  return { ...stored, lives: Object.fromEntries(Object.keys(stored.seen).map((stream) => [stream, [end]])) };
}

async function carryOut(engine: Engine, { files, batches }: Gathering): Promise<void> {
  const { storage } = engine.lake;
  for (const [source, own] of groupBy(files, (file) => file.source)) {
    await land(engine, {
      // Where no domain takes dead letters, their file is refused, which still keeps and reports it.
      source: engine.catalog.sources.some(({ name }) => name === source) ? source : undefined,
      files: own.map(({ name, size, checksum }) => ({
        name,
        size,
        open: () => storage.openStream(originalPath(checksum)),
      })),
    });
  }
  await pLimit(CONCURRENT_REQUESTS).map(batches, (path) => storage.delete(path));
}

async function draftGathering(engine: Engine, last: Gathering, waiting: readonly StoredFile[]): Promise<Gathering> {
  const { storage } = engine.lake;
  const contents = await pLimit(CONCURRENT_REQUESTS).map(waiting, ({ path }) => storage.read(path));
  const known = structuredClone({ seen: last.seen, lives: last.lives });
  const files = new EventFiles(engine);
  const fresh: CapturedEvent[] = [];
  const bodies = new Map<string, Buffer>();
  let recent: RecentEvents | undefined;
  /** The same number and body make the same event, whatever time it is stamped with. */
  const isRestamped = async (id: string, event: CapturedEvent): Promise<boolean> => {
    if (bodies.get(id)?.equals(event.body)) return true;
    const { has } = (recent ??= await recentEvents(engine, last.files));
    return (await files.recordsOf(event)).every(({ line }) => has(line));
  };
  for (const [i, bytes] of contents.entries()) {
    if (!bytes) continue;
    const batch = decodeBatch(bytes);
    if (!batch) {
      const detail = `${waiting[i]?.path} is not a captured batch, or is damaged.`;
      await files.addDeadLetter(bytes, { reason: 'MALFORMED_JSON', detail });
      continue;
    }
    const { hub, partition } = batch;
    const stream = `${hub}/${partition}`;
    for (const own of batch.events) {
      const { sequenceNumber, enqueuedAt } = own;
      const [id, event] = [`${stream}/${sequenceNumber}`, { hub, partition, ...own }];
      if (hasEarlierTwin(known, stream, sequenceNumber, enqueuedAt) && (await isRestamped(id, event))) continue;
      if (!addEvent(known, stream, sequenceNumber, enqueuedAt)) continue;
      fresh.push(event);
      bodies.set(id, event.body);
    }
  }
  // Of two rows with one key the later wins, so rows go in the order that the hub took them.
  fresh.sort((a, b) => compareText(a.enqueuedAt, b.enqueuedAt) || a.sequenceNumber - b.sequenceNumber);
  for (const event of fresh) await files.add(event);
  const number = last.number + 1;
  return { number, ...known, batches: waiting.map(({ path }) => path), files: await files.store(number) };
}

/**
 * Lands the events of all batches that are waiting now, each once by its partition's life and its sequence number. It may
 * be killed anywhere, and may run twice at once.
 */
export async function gatherEvents(engine: Engine): Promise<void> {
  const { storage } = engine.lake;
  let waiting = await waitingBatches(storage);
  while (waiting.length > 0) {
    const last = await lastGathering(engine);
    const taken = new Set(last.batches);
    const rest = waiting.filter(({ path }) => !taken.has(path));
    // A rival's gathering may hold only batches that came after this listing.
    const [first] = last.batches;
    if (rest.length < waiting.length || (first && (await storage.stat(first)))) await carryOut(engine, last);
    waiting = rest;

    const [next] = batchesOf(waiting, ({ size }) => Math.max(size / MAX_GATHERING_BYTES, 1 / MAX_GATHERING_BATCHES));
    if (!next) return;
    // The next turn carries out whichever record is the highest by then: this one, or a rival's.
    const gathering = await draftGathering(engine, last, next);
    await storage.writeIfAbsent(recordPath(gathering.number), JSON.stringify(gathering));
  }
}

/** For each partition with batches that no run has taken yet, when the oldest came. */
export async function waitingEvents({ lake }: Engine): Promise<{ name: string; since: string }[]> {
  const partitions = groupBy(await waitingBatches(lake.storage), ({ path }) => posix.dirname(path));
  return [...partitions].map(([name, batches]) => ({
    name,
    since: new Date(batches.reduce((oldest, { modifiedAt }) => Math.min(oldest, modifiedAt), Infinity)).toISOString(),
  }));
}
