import type { Engine } from '../../catalog/engine.js';
import { PROCESSED_FILES } from '../../catalog/models/system-tables.js';
import type { DataFile, TableChange } from '../../lake/delta/types.js';
import { ErasedKeys, LAST_ERASURE, erasureProgress } from '../../steps/erased-keys.js';
import { UNCHANGED, type Run } from '../../steps/step.js';
import { remainingRowsSql } from '../erasure/erased-rows.js';
import { redactor, scrubRecords, scrubRejects } from '../erasure/scrub.js';
import { REMNANTS, type Sifted } from '../erasure/sift.js';
import { originalPath } from '../landing/originals.js';
import { surveyErasure } from './erasure-survey.js';
import { logProgress, remnantsOf, type LogEntry } from './file-log.js';
import { commitIntent, type Intent } from './intent.js';
import { blankChange, revise } from './withdrawal.js';

export const REFUSED_AND_ERASED = 'It held an erased key, so neither the file nor the reason for its refusal is kept.';

export const isChanged = ({ rows, lists }: Sifted): boolean => rows.size + lists.size > 0;

/** What a file's lines were combined to may have come from an erased one, so its remnant has to be read. */
export const needsReading = ({ feed: { source, settings }, rows, remnants }: Sifted): boolean =>
  rows.size > 0 && remnants !== undefined && settings.mappings.some((each) => each.source === source && each.combine);

/** Adds to a change the rewriting of these files without the erased rows. */
export function withoutErased(
  engine: Engine,
  source: string,
  change: TableChange,
  among: readonly DataFile[],
  sifted: readonly Sifted[],
): Promise<TableChange> {
  const changed = sifted.filter((each) => each.feed.source === source && isChanged(each));
  const arrivals = changed.map(({ feed }) => feed.arrival);
  return revise(engine, source, change, among, { arrivals, sql: remainingRowsSql(changed, change.columns) });
}

/** The entry of a file whose original is deleted. */
export function erasedEntry(entry: LogEntry, sifted: readonly Sifted[]): LogEntry {
  const own = sifted.find(({ feed }) => feed.arrival === entry.arrival && feed.source === entry.source);
  const erased = {
    ...entry,
    erased_count: Math.min(entry.record_count, (entry.erased_count ?? 0) + (own?.rows.size ?? 0)),
  };
  return own ? { ...erased, remnants: own.remnants ? JSON.stringify(own.remnants) : null } : erased;
}

/**
 * Takes the keys of new erasures out of bronze, the kept files, raw/ and the logs. All that comes before the intent can
 * be done again, since the rows that lead to it are still there.
 */
export async function carryOutErasures(engine: Engine, run: Run): Promise<void> {
  const { lake } = engine;
  const { asked } = await erasureProgress(engine);
  const done = (await lake.table(PROCESSED_FILES.name).snapshot())?.progress[LAST_ERASURE] ?? 0;
  if (asked <= done) return;
  const erased = await ErasedKeys.read(engine, done);
  const { log, sifted, unread, checksums, orphans, raw, texts } = await surveyErasure(engine, erased, true);

  // A refusal may quote any part of its file.
  const refusals = unread.flatMap(({ status, message }) => (status === 'REFUSED' && message) || []);
  const redact = redactor(erased.search(), [...refusals, ...texts]);
  await scrubRecords(engine, redact);
  const gone = unread
    .map(({ arrival }) => arrival)
    .filter((arrival) => !sifted.some(({ feed }) => feed.arrival === arrival));
  await scrubRejects(engine, sifted, gone);

  const bronze: Intent['bronze'] = {};
  // Old versions may hold a key that the present one does not.
  for (const source of new Set(
    [...erased.keys, ...sifted.filter(isChanged).map(({ feed }) => feed)].map((each) => each.source),
  )) {
    const isDeclared = engine.catalog.allSources.some(({ name }) => name === source);
    const base = isDeclared && (await lake.table(`bronze.${source}`).snapshot());
    if (!base) continue;
    const change = await withoutErased(engine, source, blankChange(engine, source, base), base.files, sifted);
    bronze[source] = { ...change, operation: 'ERASE', progress: { [LAST_ERASURE]: asked } };
  }

  const stale = sifted.filter(needsReading).map(({ feed }) => `${feed.arrival}/${feed.source}`);
  const entries = log.map((entry): LogEntry => {
    if (!checksums.has(entry.checksum ?? '')) return entry;
    return {
      ...erasedEntry(entry, sifted),
      ...(entry.status === 'REFUSED' && { message: REFUSED_AND_ERASED }),
      ...(stale.includes(`${entry.arrival}/${entry.source}`) && { settings_fingerprint: '', reading_signature: null }),
    };
  });
  const inUse = new Set(entries.flatMap(remnantsOf).map(({ path }) => path));
  const remnants = (await lake.storage.list(REMNANTS)).map(({ path }) => path).filter((path) => !inUse.has(path));
  const { batch, lastArrival, settings } = await logProgress(engine);
  await commitIntent(engine, {
    runId: `${run.runId}-erasure`,
    progress: { batch: batch + 1, lastArrival, settings: stale.length > 0 ? 0 : settings, [LAST_ERASURE]: asked },
    bronze,
    entries: entries.filter(({ checksum }) => checksums.has(checksum ?? '')),
    delete: [
      ...[...[...checksums].map(originalPath), ...orphans, ...remnants].map((path) => ({ path })),
      ...raw.map(({ path, etag }) => ({ path, etag })),
    ],
    result: UNCHANGED,
  });
}
