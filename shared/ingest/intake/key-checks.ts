import { counted, formatCount } from '../../base/words.js';
import type { Engine } from '../../catalog/engine.js';
import { mayHoldArrival } from '../../catalog/sources/bronze.js';
import type { FileSet } from '../../lake/delta/types.js';
import type { Session } from '../../lake/sql/session.js';
import { literal, rowsSql } from '../../lake/sql/text.js';
import { fileDate } from '../../reading/file-names.js';
import { latestFileSet } from '../../steps/relations.js';
import { SourceKeys } from '../../steps/source-keys.js';
import type { Run } from '../../steps/step.js';
import type { Load, LoadJob } from './decisions.js';
import { FORCE_HINT, entriesByName, isNamesake, queryLog } from './file-log.js';

/* Two checks of what a file lacks, made after it is read and before it is committed. */

const MIN_GUARDED_ROWS = 10;

function loadedJobs(loads: readonly Load[]): LoadJob[] {
  return loads.flatMap(({ jobs, rows }) => jobs.filter((_job, i) => rows.outcomes[i]?.status === 'loaded'));
}

async function withKeys<T>(
  engine: Engine,
  source: string,
  work: (session: Session, keys: SourceKeys, bronze: FileSet) => Promise<T>,
): Promise<T> {
  const bronze = await latestFileSet(engine, `bronze.${source}`);
  return engine.lake.database.withSession((session) => work(session, new SourceKeys(engine, source), bronze));
}

/** Why each snapshot that would delete most of its table is refused, by arrival. A file cut short looks like that. */
export async function refusedSnapshots(
  engine: Engine,
  run: Run,
  source: string,
  loads: readonly Load[],
): Promise<Map<number, string>> {
  const refusals = new Map<number, string>();
  const isSnapshot = ({ recognition }: LoadJob): boolean => recognition.mode === 'snapshot';
  const isGuarded = (job: LoadJob): boolean => isSnapshot(job) && !job.file.force && job.earlier?.mode !== 'snapshot';
  const dateOf = ({ file }: LoadJob): string | undefined => fileDate(file.name, file.arrivedAt ?? run.startedAt);
  // In the order of their rank: undated files first, since those of one run lose to its dated ones.
  const jobs = loadedJobs(loads).sort(
    (a, b) => (dateOf(a) ?? '').localeCompare(dateOf(b) ?? '') || a.file.arrival - b.file.arrival,
  );
  if (!jobs.some(isGuarded)) return refusals;
  const dates = await queryLog<object>(
    engine,
    `select arrival as _arrival, file_date from file_log where source = ${literal(source)}`,
  );
  const dateColumns = [
    { name: '_arrival', type: 'BIGINT' },
    { name: 'file_date', type: 'DATE' },
  ];

  await withKeys(engine, source, async (session, keys, bronze) => {
    await keys.defineStored(session, 'stored');
    await keys.defineReceived(session, 'offered', { ...bronze, files: loads.flatMap(({ rows }) => rows.files) });
    await session.defineTable(
      'present',
      `select key, file_date from stored left join (${rowsSql(dateColumns, dates)}) using (_arrival)`,
    );
    for (const job of jobs) {
      const [own, date] = [`from offered where _arrival = ${job.file.arrival}`, `${literal(dateOf(job))}::date`];
      // A snapshot does not delete what a later day's file has said.
      const isDeleted = `key not in (select key ${own}) and coalesce(file_date <= ${date}, true)`;
      if (isGuarded(job)) {
        const [rows, deleted] = [await session.count('present'), await session.count(`present where ${isDeleted}`)];
        if (rows >= MIN_GUARDED_ROWS && deleted > rows / 2) {
          const harm = `As a snapshot it would delete ${formatCount(deleted)} of the ${counted(rows, 'row')} of ${source}`;
          refusals.set(job.file.arrival, `${harm}, so it may have been cut short. ${FORCE_HINT}`);
          continue;
        }
      }
      await session.defineTable(
        'present',
        `select key, max(file_date) as file_date
         from (from present where not (${isSnapshot(job)} and ${isDeleted}) union all select key, ${date} ${own}) group by all`,
      );
    }
  });
  return refusals;
}

/** A warning for each file that lacks keys which the last one of its name had. Their rows stay, perhaps by mistake. */
export async function lackingKeyWarnings(engine: Engine, source: string, loads: readonly Load[]): Promise<string[]> {
  // The product's own files, which have no time of writing, share names by design.
  const jobs = loadedJobs(loads).filter(
    ({ file, recognition }) => !recognition.mode && !file.isRevisit && !file.again && file.modifiedAt !== undefined,
  );
  if (jobs.length === 0 || !engine.catalog.source(source).key) return [];
  if (!(await engine.lake.table(`bronze.${source}`).snapshot())) return [];
  const logged = await entriesByName(
    engine,
    jobs.map(({ file }) => file),
  );
  const pairs = jobs.flatMap(({ file }) => {
    const last = logged.findLast(
      (entry) => entry.source === source && entry.status === 'LOADED' && isNamesake(entry, file),
    );
    return last ? [{ file, last }] : [];
  });
  if (pairs.length === 0) return [];

  return withKeys(engine, source, async (session, keys, bronze) => {
    const arrivals = pairs.flatMap(({ file, last }) => [file.arrival, last.arrival]);
    const files = [...bronze.files, ...loads.flatMap(({ rows }) => rows.files)].filter((file) =>
      arrivals.some((arrival) => mayHoldArrival(file, arrival)),
    );
    await keys.defineReceived(session, 'keys', { ...bronze, files });
    const warnings: string[] = [];
    for (const { file, last } of pairs) {
      const of = (arrival: number): string => `select key from keys where _arrival = ${arrival} and has_key`;
      const lacking = await session.count(`(${of(last.arrival)} except ${of(file.arrival)})`);
      if (lacking === 0) continue;
      warnings.push(
        `${file.name} lacks ${counted(lacking, 'key')} that the last file of this name had, whose rows stay. ` +
          'If it is meant to take the place of that file, run it with --replace.',
      );
    }
    return warnings;
  });
}
