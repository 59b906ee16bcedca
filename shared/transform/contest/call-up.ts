import { tableColumns } from '../../catalog/models/keying.js';
import type { WholeFile } from '../../catalog/sources/arrival-marks.js';
import { ROW_ID, holdsWithdrawn } from '../../catalog/sources/bronze.js';
import { scanSql } from '../../lake/delta/scan.js';
import type { DataFile, FileSet } from '../../lake/delta/types.js';
import type { Session } from '../../lake/sql/session.js';
import { identifier, type Column } from '../../lake/sql/text.js';
import { searchFiles } from '../../steps/file-batches.js';
import type { Bindings } from '../../steps/relations.js';
import { bindOtherInputs, bindSourceRows } from '../../steps/source-rows.js';
import { stage, stagedSql } from '../../steps/staging.js';
import type { Contest } from './contest.js';
import { writeListed, type Listed } from './listing.js';
import { mayOutrankSql, snapshotsSql } from './ranking-sql.js';
import { defineRivals, type Holdings } from './rivals.js';
import { aliased, dispositionOfReject, narrowDown, unaliased, verdictOf, type Subject } from './subject.js';
import { isInWave, type Wave } from './waves.js';

/** A contest holds each row several times over, as text, typed, merged and judged. */
const CONTESTS_PER_UNIT = 3;

/** What a step reads. It stays the same through all waves. */
export interface Setting {
  inputs: Bindings;
  bronze: FileSet;
  snapshots: WholeFile[];
  isRestating: boolean;
}

export interface CallUp extends Listed {
  columns: Column[];
  contests: Contest[];
  /** The files of the table and the list that hold rows of the arrivals to forget. */
  rewrite: DataFile[];
  relist: DataFile[];
}

/** Defines `offered`, the wave's keys, and `refused`, those of its rows that stay out unless a contest says otherwise. */
async function defineOffered(session: Session, subject: Subject, setting: Setting, wave: Wave): Promise<Column[]> {
  const { engine, model, source, keys, places } = subject;
  const rows = { ...setting.bronze, files: wave.files, where: isInWave(wave) };
  await bindOtherInputs(engine, session, model, setting.inputs);
  await bindSourceRows(engine, session, model, rows, 'keyed');
  const queried = await session.describe(model.sql);
  await session.defineTable(
    'offered',
    `select ${aliased([...keys, ...places])}, ${ROW_ID}, ${verdictOf(queried)} from (${model.sql})`,
  );
  const meetsSnapshot =
    setting.snapshots.length > 0 &&
    `exists (from (${snapshotsSql(setting.snapshots)}) as snapshot
       where snapshot._arrival <> own._arrival and ${mayOutrankSql('own._ingested_at', 'own._file_date')})`;
  await session.defineTable(
    'unusual',
    `select ${ROW_ID}, _reject_reason as reason, _reject_detail as detail, _left_out,
       ${subject.isDeletion} or ${subject.isUpdate} or ${meetsSnapshot} as is_disputed
     from received.${identifier(source.name)} as own
     where _reject_reason is not null or _left_out is not null or is_disputed`,
  );
  await subject.defineKeptOut(session);
  await session.defineTable(
    'refused',
    `select ${ROW_ID}, ${subject.keyList},
       if(reason is null and rejection_reason is null, ${dispositionOfReject}, 'rejected') as disposition,
       coalesce(reason, rejection_reason, _reject_reason) as _reject_reason,
       coalesce(detail, rejection_detail, _reject_detail) as _reject_detail
     from offered left join unusual using (${ROW_ID}) left join kept_out using (${ROW_ID})
     where coalesce(reason, rejection_reason, offered._reject_reason) is not null`,
  );
  return queried;
}

/** Defines `orphaned`: the keys of rows in these bronze files for which the query now finds no parent. */
async function defineOrphaned(session: Session, subject: Subject, setting: Setting, files: DataFile[]): Promise<void> {
  const { engine, model } = subject;
  await bindSourceRows(engine, session, model, { ...setting.bronze, files }, 'valid');
  await session.defineTable(
    'orphaned',
    `select ${aliased(subject.keys)} from (${model.sql}) where _reject_reason is not null`,
  );
}

/** Defines `members`, the rows of the contested keys, and stages them with the contest that each goes to. */
async function deal(
  session: Session,
  { engine, run, keyList }: Subject,
): Promise<{ members: string; buckets: number[] }> {
  const [count = 0] = await session.values<number>('select coalesce(sum(members), 0)::bigint from contested');
  if (count === 0) {
    await session.defineView('members', 'from everyone limit 0');
    return { members: '', buckets: [] };
  }
  const perContest = Math.ceil(count / Math.ceil((count * CONTESTS_PER_UNIT) / engine.settings.engine.unitRows));
  // Keys whose last rows lie together keep each contest to a few files.
  await session.defineTable(
    'dealt',
    `select key_hash, ((sum(members) over (order by position rows unbounded preceding) - members) // ${perContest})::int as bucket
     from contested`,
  );
  const members = await stage(
    session,
    run,
    `select everyone.*, bucket from everyone join dealt on key_hash = hash(${keyList})`,
  );
  await session.defineView('members', await stagedSql(session, [members]));
  return { members, buckets: await session.values<number>('select distinct bucket from dealt order by 1') };
}

/**
 * Sorts a wave's rows. One whose key has no other goes straight to the table or the list. The other keys, and those
 * that the wave reopens, are dealt into contests. It reads only the columns that settle that.
 */
export async function callUp(
  session: Session,
  subject: Subject,
  setting: Setting,
  wave: Wave,
  holdings: Holdings,
): Promise<CallUp> {
  const { engine, keying } = subject;
  const queried = await defineOffered(session, subject, setting, wave);
  const columns = tableColumns(keying, queried);
  if (wave.recheck) await defineOrphaned(session, subject, setting, wave.recheck);
  const hasSnapshots = setting.snapshots.length > 0;
  const { stored, listed, ...forgotten } = await defineRivals(session, subject, {
    wave,
    columns,
    holdings,
    hasSnapshots,
  });

  const { members, buckets } = await deal(session, subject);

  const withdrawn = wave.files.filter(holdsWithdrawn);
  if (withdrawn.length > 0) {
    await searchFiles(engine, session, {
      into: 'withdrawn',
      fileSet: { ...setting.bronze, files: withdrawn },
      wantedSql: 'select 1',
      sql: `select ${ROW_ID}, 'withdrawn' as disposition from searched where _withdrawn and ${isInWave(wave)}`,
    });
  }
  const list = subject.list(columns, []);
  const settled = await writeListed(
    session,
    list,
    `select *, true as is_new_reason from (
       from (${await scanSql(session, list)})
       union all by name from refused anti join (from members where was = 'new') using (${ROW_ID})
       union all by name select ${ROW_ID}, _left_out as disposition from unusual where _left_out is not null
       ${withdrawn.length > 0 ? 'union all by name from withdrawn' : ''}
     )`,
  );

  const files = members ? await narrowDown(session, setting.bronze, unaliased('_arrival'), 'members') : [];
  const bronze = { ...setting.bronze, files };
  const contests = buckets.map((bucket) => ({ ...setting, bronze, members, bucket, stored, listed, queried }));
  return { ...settled, ...forgotten, columns, contests };
}
