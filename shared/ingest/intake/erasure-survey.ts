import { posix } from 'node:path';
import { groupBy } from '../../base/batches.js';
import { RefusedFileError } from '../../base/errors.js';
import type { Engine } from '../../catalog/engine.js';
import type { FileSet } from '../../lake/delta/types.js';
import type { StoredFile } from '../../lake/storage/storage.js';
import { MissingFileError } from '../../lake/storage/storage.js';
import type { Recognition } from '../../reading/recognise.js';
import type { ErasedKeys } from '../../steps/erased-keys.js';
import { progressOf } from '../../steps/freshness.js';
import { latestFileSet } from '../../steps/relations.js';
import { rowsByFeed } from '../erasure/erased-rows.js';
import { findErasedRows, type FoundRow } from '../erasure/find-rows.js';
import { Sieve, type Feed, type Sifted } from '../erasure/sift.js';
import { holdsKey, isCopyOf } from '../erasure/stray-files.js';
import { readTickets } from '../landing/landing.js';
import { ORIGINALS, originalPath } from '../landing/originals.js';
import { rowOfRecord } from '../replays/copies.js';
import { holdsRows, queryLog, type LogEntry } from './file-log.js';
import { inputOf, recognitionsOf, settingsFor } from './identify.js';
import { fileKey } from './known-content.js';
import { revisitsOf } from './revisits.js';
import { isRawInput, surveyRaw } from './waiting.js';

/** All that the lake holds of some keys, but for what follows from bronze. */
export interface ErasureSurvey {
  log: LogEntry[];
  /** Every feed of each original that loses rows. */
  sifted: Sifted[];
  /** Entries whose file holds a key, and has no rows in bronze: it was refused, or a restore took them out. */
  unread: LogEntry[];
  checksums: Set<string>;
  /** Kept bytes that no entry leads to, such as a dead letter's body. */
  orphans: string[];
  raw: StoredFile[];
  texts: Set<string>;
  /** The hashes of the keys that have a row. */
  matched: Set<string>;
}

async function feedOf(engine: Engine, entry: LogEntry): Promise<Feed[]> {
  const [file] = revisitsOf([entry]);
  const { source, arrival, record_count: rowCount } = entry;
  if (!file || !source) return [];
  const recognition = await engine.lake.database
    .withSession((session) => recognitionsOf(engine, session, inputOf(session, file), file, engine.catalog.allSources))
    .then(
      (all): Recognition | undefined => all.find((each) => each.source === source),
      (error: unknown) => {
        if (error instanceof RefusedFileError || error instanceof MissingFileError) return undefined;
        throw error;
      },
    );
  const settings = settingsFor(engine, file);
  return [{ source, arrival, rowCount, recognition, settings, input: (session) => inputOf(session, file) }];
}

/** The entries whose rows are in the bronze table of a declared source. */
async function heldEntries({ lake, catalog }: Engine, log: readonly LogEntry[]): Promise<Set<LogEntry>> {
  const held = new Set<LogEntry>();
  for (const { name } of catalog.allSources) {
    const entries = log.filter((entry) => entry.source === name && holdsRows(entry));
    const bronze = entries.length > 0 ? await lake.table(`bronze.${name}`).snapshot() : undefined;
    for (const entry of entries) if (progressOf(bronze, fileKey(entry.checksum ?? '')) !== undefined) held.add(entry);
  }
  return held;
}

async function rawCopies(engine: Engine, erased: ErasedKeys, originals: Map<string, number>): Promise<StoredFile[]> {
  const { storage } = engine.lake;
  // Those are dealt with as they are taken in.
  const waiting = new Set((await surveyRaw(storage)).unseen.map(({ path }) => path));
  const copies: StoredFile[] = [];
  for (const file of (await storage.list('raw')).filter(({ path }) => !waiting.has(path))) {
    const wasNeverKept = !isRawInput(file) || file.size > engine.settings.limits.maxFileBytes;
    if (await (wasNeverKept ? holdsKey(engine, erased.search(), file.path) : isCopyOf(engine, file, originals)))
      copies.push(file);
  }
  return copies;
}

/** With `keepsRemnants` it stores what is to stay of each original. Otherwise it writes nothing. */
export async function surveyErasure(
  engine: Engine,
  erased: ErasedKeys,
  keepsRemnants: boolean,
): Promise<ErasureSurvey> {
  const { storage } = engine.lake;
  const log = await queryLog<LogEntry>(engine, 'from file_log order by arrival, source');
  const held = await heldEntries(engine, log);
  const bronzeOf = (source: string): Promise<FileSet> => latestFileSet(engine, `bronze.${source}`);
  let found: FoundRow[] = [];
  for (const source of new Set([...held].flatMap((entry) => entry.source ?? [])))
    found = found.concat(await findErasedRows(engine, erased, source, await bronzeOf(source)));
  // A rejected row may lack the key that its corrected copy has.
  found = found.concat(found.flatMap(({ replayOf }) => (replayOf && rowOfRecord(replayOf)) || []));

  const byArrival = groupBy(found, ({ arrival }) => arrival);
  const sieve = new Sieve(engine, erased.search(), keepsRemnants);
  const [sifted, unread, originals] = [[] as Sifted[], [] as LogEntry[], new Map<string, number>()];
  for (const [checksum, entries] of groupBy(log, (entry) => entry.checksum)) {
    if (!checksum) continue;
    const rows = [...new Set(entries.map(({ arrival }) => arrival))].flatMap((arrival) => byArrival.get(arrival) ?? []);
    const feeds: Feed[] = [];
    for (const entry of entries.filter((each) => rows.length > 0 && held.has(each)))
      feeds.push(...(await feedOf(engine, entry)));
    const own = await rowsByFeed(engine, feeds, rows, bronzeOf);
    let goes = own.some((each) => each.rows.size > 0);
    if (goes) await sieve.sift(own).then(() => sifted.push(...own));
    else if (!entries.some((entry) => held.has(entry)))
      for (const source of new Set(entries.map((entry) => entry.source)))
        goes ||= await holdsKey(engine, erased.search(source), originalPath(checksum));
    if (!goes) continue;
    originals.set(checksum, entries[0]?.file_size_bytes ?? 0);
    unread.push(...entries.filter((entry) => entry.status !== 'DUPLICATE' && !held.has(entry)));
  }

  const ticketed = (await readTickets(storage)).flatMap(({ files }) => files);
  const known = new Set([...log, ...ticketed].map(({ checksum }) => checksum));
  const orphans: string[] = [];
  for (const { path } of await storage.list(ORIGINALS))
    if (!known.has(posix.basename(path)) && (await holdsKey(engine, erased.search(), path))) orphans.push(path);
  const raw = await rawCopies(engine, erased, originals);
  const matched = new Set(found.flatMap(({ hashes }) => hashes ?? []));
  return { matched, log, sifted, unread, checksums: new Set(originals.keys()), orphans, raw, texts: sieve.texts };
}
