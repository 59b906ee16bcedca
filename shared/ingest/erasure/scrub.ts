import type { Engine } from '../../catalog/engine.js';
import { REJECTED_RECORDS, REJECT_DECISIONS, type SystemTable } from '../../catalog/models/system-tables.js';
import { scanSql } from '../../lake/delta/scan.js';
import { writeDataFiles } from '../../lake/delta/write-files.js';
import { NO_PROGRESS } from '../../steps/freshness.js';
import { REDACTED, type KeySearch } from '../../steps/key-traces.js';
import { recentRuns, saveRun } from '../../steps/run-log.js';
import { OvertakenError } from '../../steps/step.js';
import { rowIdsSql } from './erased-rows.js';
import type { Sifted } from './sift.js';

/** Shorter texts and bare numbers tell of no one, and would be found in any message. */
const TELLING = /^(?=.*\p{L}).{4,}$|^[\d\s()+-]{7,}$/su;
const MAX_TEXTS = 5000;
/** The fields of run records and alerts that may quote data. */
const FREE_TEXT = new Set(['message', 'warnings', 'error', 'stack', 'text', 'figures', 'key', 'title', 'detail']);

export type Redact = (text: string) => string;

/** Takes the keys, and these texts, out of a message. */
export function redactor(search: KeySearch, texts: Iterable<string>): Redact {
  const telling = [...texts]
    .filter((text) => TELLING.test(text) && !/^\d{4}-\d\d-\d\d/.test(text))
    .slice(0, MAX_TEXTS)
    .sort((a, b) => b.length - a.length);
  return (message) => search.redact(telling.reduce((left, text) => left.replaceAll(text, REDACTED), message));
}

function redacted<T>(value: T, redact: Redact, isFree = false): T {
  if (typeof value === 'string') return (isFree ? redact(value) : value) as T;
  if (Array.isArray(value)) return value.map((each: unknown) => redacted(each, redact, isFree)) as T;
  if (value === null || typeof value !== 'object') return value;
  const fields = Object.entries(value).map(([name, each]) => [
    name,
    redacted(each, redact, isFree || FREE_TEXT.has(name)),
  ]);
  return Object.fromEntries(fields) as T;
}

export async function scrubRecords({ lake: { records } }: Engine, redact: Redact): Promise<void> {
  const differs = (record: unknown): boolean => JSON.stringify(record) !== JSON.stringify(redacted(record, redact));
  for (const run of (await recentRuns(records)).filter(differs)) await saveRun(records, redacted(run, redact));
  for (const alert of (await records.list<{ recordKey?: string }>('alerts')).filter(differs))
    if (alert.recordKey) await records.update('alerts', alert.recordKey, (now) => redacted(now ?? alert, redact));
}

async function deleteRecords({ lake }: Engine, { name }: SystemTable, isErased: string): Promise<void> {
  const base = await lake.table(name).snapshot();
  if (!base) return;
  await lake.database.withSession(async (session) => {
    await session.defineView('records', await scanSql(session, base));
    if ((await session.count(`records where ${isErased}`)) === 0) return;
    const { files } = await writeDataFiles(session, { ...base, sql: `from records where not (${isErased})` });
    const { columns, partitionBy } = base;
    // The rejected records are derived again, which brings back those that are still due.
    const progress = name === REJECTED_RECORDS.name ? { inputs: NO_PROGRESS, content: NO_PROGRESS } : undefined;
    const change = { operation: 'ERASE', columns, partitionBy, add: files, remove: base.files, progress };
    if ((await lake.table(name).commit(base, change)).outcome === 'conflicted') throw new OvertakenError(name);
  });
}

/** Deletes the rejected records and decisions of erased rows, and of the `arrivals` whose rows bronze no longer has. */
export async function scrubRejects(
  engine: Engine,
  sifted: readonly Sifted[],
  arrivals: readonly number[],
): Promise<void> {
  const among = (numbers: readonly number[]): string => `list_contains([${numbers.join(', ')}]::bigint[], arrival)`;
  const isErased = `(source_table, arrival, source_row) in (select (_source, _arrival, _source_row) from (${rowIdsSql(sifted)}))
    or ${among(arrivals)}`;
  const withLists = sifted.filter(({ lists }) => lists.size > 0).map(({ feed }) => feed.arrival);
  await deleteRecords(engine, REJECTED_RECORDS, `${isErased} or ${among(withLists)}`);
  await deleteRecords(engine, REJECT_DECISIONS, isErased);
}
