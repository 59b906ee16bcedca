import { takesName } from '../../catalog/settings/reading.js';
import type { WholeFile } from '../../catalog/sources/arrival-marks.js';
import { ROW_ID } from '../../catalog/sources/bronze.js';
import type { DataFile, FileSet } from '../../lake/delta/types.js';
import type { Session } from '../../lake/sql/session.js';
import { identifier, identifiers, literal, type Column } from '../../lake/sql/text.js';
import { searchFiles } from '../../steps/file-batches.js';
import { typedSourceSql, type Bindings } from '../../steps/relations.js';
import { bindOtherInputs } from '../../steps/source-rows.js';
import { stage, stagedSql } from '../../steps/staging.js';
import { findingsOf, type Findings } from './findings.js';
import { writeListed, type Listed } from './listing.js';
import { mergingSql } from './merging-sql.js';
import { defineEntering, defineRelisted } from './moves.js';
import { outcomeSql, placingSql } from './outcome-sql.js';
import { rankingSql } from './ranking-sql.js';
import { dispositionOfReject, narrowDown, unaliased, verdictOf, type Subject } from './subject.js';

/*
 * A contest settles some keys from their bronze rows alone: it ranks them, merges them column by column, and gives
 * the result to the model's query. So the answer cannot depend on the order or the runs in which they came.
 */

export interface Contest {
  /** A staged file of the rows of the contested keys, each with where it is now. */
  members: string;
  bucket: number;
  inputs: Bindings;
  /** The files that may hold the members. */
  bronze: FileSet;
  stored: FileSet;
  listed: DataFile[];
  /** The columns of the model's query. */
  queried: Column[];
  snapshots: WholeFile[];
  /** The table had taken in all but this run's files before, so they are no news. */
  isRestating: boolean;
}

export interface Settlement extends Findings, Listed {
  /** Staged files: the rows that enter the table, and the ids of those that leave their place in it or in the list. */
  entering?: string;
  leaving?: string;
  entered: number;
  /** The files that have to be written again without the latter. */
  rewrite: DataFile[];
  relist: DataFile[];
}

/** Defines `entrants`, the members as typed rows, and `refused`, at first those that no ranking can let in. */
async function defineEntrants(session: Session, subject: Subject, { bronze, inputs }: Contest): Promise<Column[]> {
  const { engine, model, source, keying } = subject;
  await searchFiles(engine, session, {
    into: 'texts',
    fileSet: { ...bronze, files: await narrowDown(session, bronze, unaliased('_arrival', '_source_row'), 'members') },
    wantedSql: `select ${ROW_ID} from members`,
    sql: `from searched semi join wanted using (${ROW_ID})`,
  });
  const known = { files: bronze.files, count: await session.count('texts') };
  await session.defineTable('typed', await typedSourceSql(engine, session, source.name, 'from texts', known));
  if (model.reads.includes(`bronze.${source.name}`)) await session.defineView(`bronze.${source.name}`, 'from texts');
  else await session.run('drop table texts');
  await bindOtherInputs(engine, session, model, inputs);
  await session.defineView(`received.${source.name}`, 'from typed');

  const { grain, order } = model.header;
  const slot = `${keying.shape === 'events' ? `hash(${identifiers(grain)})` : '0'} as _slot`;
  const orders = order.map((name, i) => `${identifier(name)} as _order_${i}`);
  let own = `select ${ROW_ID}, ${slot} from members`;
  if (keying.shape === 'events' || order.length > 0) {
    await session.defineView(`source.${source.name}`, 'from typed where _reject_reason is null');
    await session.defineTable('own', `select ${[ROW_ID, slot, ...orders].join(', ')} from (${model.sql})`);
    own = 'from own';
  }
  await session.defineView(
    'entrants',
    `from typed join (select ${ROW_ID}, _key_id from members) using (${ROW_ID}) left join (${own}) using (${ROW_ID})`,
  );
  await subject.defineKeptOut(session);
  await session.defineTable(
    'refused',
    `select _key_id, ${ROW_ID}, coalesce(_reject_reason, rejection_reason) as _reject_reason,
       coalesce(_reject_detail, rejection_detail) as _reject_detail, 'rejected' as disposition, false as is_by_model
     from entrants left join kept_out using (${ROW_ID}) where coalesce(_reject_reason, rejection_reason) is not null`,
  );
  return session.describe('from typed');
}

/** Whether the outcome depends on what the query makes of each row. If not, it is given only the rows that are stored. */
const isJudgedFirst = ({ rejects, keying }: Subject): boolean => rejects || keying.shape === 'history';

/** Defines `ranked`, `merged` and, where it comes first, `judged`. A row that the query rejects must give nothing, so the rest go again. */
async function judge(session: Session, subject: Subject, contest: Contest, typed: Column[]): Promise<void> {
  const { model, source } = subject;
  const lists = await session.values<string | null>('select distinct _stated from typed');
  for (let refusals = -1; refusals < (refusals = await session.count('refused'));) {
    await session.defineTable('ranked', rankingSql(subject, contest.snapshots));
    // Where there is nothing to complete, a copy of the rows would cost more than the join.
    await session[lists.length > 1 ? 'defineTable' : 'defineView']('merged', mergingSql(source, typed, lists));
    await session.defineView(
      `source.${source.name}`,
      `select ${identifiers(typed.map(({ name }) => name))} from merged`,
    );
    if (!isJudgedFirst(subject)) return;
    await session.defineTable('judged', model.sql);
    if (!subject.rejects) return;
    await session.run(`
      insert into refused
      select _key_id, ${ROW_ID}, _reject_reason, _reject_detail, ${dispositionOfReject}, true
      from (select ${ROW_ID}, ${verdictOf(contest.queried)} from judged)
      join (select ${ROW_ID}, _suppliers from merged) using (${ROW_ID})
      join ranked using (${ROW_ID})
      where _reject_reason is not null and not is_deletion
      -- A merged row may owe its fault to a lower one.
      qualify len(_suppliers) = 1 or _rank = min(_rank) over (partition by _key_id)`);
  }
}

export async function settle(session: Session, subject: Subject, contest: Contest): Promise<Settlement> {
  const { stored, isRestating } = contest;
  const { engine, run, source } = subject;
  await session.defineTable(
    'members',
    `select *, dense_rank() over (order by ${subject.keyList}) as _key_id
     from (${await stagedSql(session, [contest.members])}) where bucket = ${contest.bucket}`,
  );
  const typed = await defineEntrants(session, subject, contest);
  await judge(session, subject, contest, typed);
  await session.defineTable('placed', placingSql(subject));
  await session.defineTable('outcome', outcomeSql(subject, (await session.count('placed where may_differ')) > 0));
  if (!isJudgedFirst(subject)) {
    const wanted = `semi join (from outcome where disposition is null or is_kept) using (${ROW_ID})`;
    await session.defineView(
      `source.${source.name}`,
      `select ${identifiers(typed.map(({ name }) => name))} from merged ${wanted}`,
    );
    await session.defineTable('judged', subject.model.sql);
  }
  await defineRelisted(session, subject, stored.columns);
  await defineEntering(session, subject, stored);
  await session.defineTable(
    'leaving',
    `from members where was <> 'new'
     and (${ROW_ID}) in (select (${ROW_ID}) from relisted union all select (${ROW_ID}) from entering)`,
  );

  const list = subject.list(stored.columns, contest.listed);
  const listKeys = unaliased('_arrival', ...subject.keys.map(([, alias]) => alias));
  const entered = await session.count('entering');
  const isLeaving = (await session.count('leaving')) > 0;
  const isNews = `was = 'new' and (${!isRestating} or _ingested_at = ${literal(run.startedAt)}::timestamptz)`;
  const mappingOf = (file: string): string =>
    JSON.stringify(
      engine.settings.mappings.filter((mapping) => mapping.source === source.name && takesName(mapping, file)),
    );
  return {
    ...(await writeListed(session, list, `from relisted where disposition <> 'stored'`)),
    ...(await findingsOf(session, subject, isNews, mappingOf)),
    entered,
    entering: entered > 0 ? await stage(session, run, 'from entering') : undefined,
    leaving: isLeaving ? await stage(session, run, `select ${ROW_ID} from leaving`) : undefined,
    rewrite: isLeaving
      ? await narrowDown(
          session,
          stored,
          [...unaliased('_arrival'), ...subject.places, ...subject.keys],
          `leaving where was = 'stored'`,
        )
      : [],
    relist: isLeaving
      ? await narrowDown(session, list, [['disposition', 'was'], ...listKeys], `leaving where was <> 'stored'`)
      : [],
  };
}
