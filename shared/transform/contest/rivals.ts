import { ROW_ID } from '../../catalog/sources/bronze.js';
import { scanSql } from '../../lake/delta/scan.js';
import type { DataFile, FileSet } from '../../lake/delta/types.js';
import type { Session } from '../../lake/sql/session.js';
import { identifiers, type Column } from '../../lake/sql/text.js';
import { searchFiles } from '../../steps/file-batches.js';
import { AT_REST, IN_PLAY, withDisposition } from './set-aside.js';
import { aliased, arrivedIn, narrowDown, unaliased, type Subject } from './subject.js';
import type { Wave } from './waves.js';

/** The files that the table and its set-aside list would have if published now. */
export interface Holdings {
  files: DataFile[];
  setAside: DataFile[];
}

interface Search {
  wave: Wave;
  columns: Column[];
  holdings: Holdings;
  hasSnapshots: boolean;
}

interface Found {
  /** The files that may hold a member. */
  stored: FileSet;
  listed: DataFile[];
  /** The files that may hold a row to forget. */
  rewrite: DataFile[];
  relist: DataFile[];
}

/** Defines `reopened`: the keys that must be settled again, whether or not a row of theirs has come. */
async function defineReopened(
  session: Session,
  subject: Subject,
  { wave, columns, holdings }: Search,
): Promise<Pick<Found, 'rewrite' | 'relist'>> {
  const { engine, keyList } = subject;
  const [table, list] = [subject.table(columns, holdings.files), subject.list(columns, holdings.setAside)];
  await session.defineTable('reopened', wave.recheck ? 'from orphaned' : `select ${keyList} from offered limit 0`);
  const reopen = async (fileSet: FileSet, files: DataFile[], where: string): Promise<void> => {
    if (files.length === 0) return;
    const sql = `select ${fileSet === table ? aliased(subject.keys) : keyList} from searched where ${where}`;
    await searchFiles(engine, session, { into: 'found', fileSet: { ...fileSet, files }, wantedSql: 'select 1', sql });
    await session.run('insert into reopened from found');
  };
  const toForget = async (fileSet: FileSet): Promise<DataFile[]> =>
    wave.forget.length === 0
      ? []
      : narrowDown(session, fileSet, unaliased('_arrival'), `(select unnest([${wave.forget.join(', ')}]) as _arrival)`);

  const [rewrite, relist] = [await toForget(table), await toForget(list)];
  await reopen(table, rewrite, arrivedIn(wave.forget));
  await reopen(list, withDisposition(relist, ...IN_PLAY, ...AT_REST), arrivedIn(wave.forget));
  if (wave.retry) await reopen(list, withDisposition(list.files, 'waiting'), 'true');
  if (wave.reopenAll) await reopen(table, table.files, 'true');
  if (wave.reopenAll && !wave.isInOrder) await reopen(list, withDisposition(list.files, 'deleted'), 'true');
  return { rewrite, relist };
}

/** Whether the rows at rest can matter. Mostly they cannot, which keeps a table that is sent whole each day cheap. */
async function needsWholePast(session: Session, { keying }: Subject, search: Search): Promise<boolean> {
  const { wave, holdings, hasSnapshots } = search;
  if (!wave.isInOrder || wave.retry || wave.recheck) return true;
  if (keying.shape !== 'first') return false;
  const isAltered = withDisposition(holdings.setAside, 'deleted', 'outranked').length > 0;
  return hasSnapshots || isAltered || (await session.count('unusual where is_disputed')) > 0;
}

/**
 * Defines `contested`, the hashes of those keys, and `everyone`, which has each of their rows and where it `was`: `new`,
 * `stored`, or its disposition. Only files whose statistics allow one of the keys are read.
 */
export async function defineRivals(session: Session, subject: Subject, search: Search): Promise<Found> {
  const { engine, keys, places, keyList, keying } = subject;
  const { wave, columns, holdings } = search;
  const forgotten = await defineReopened(session, subject, search);
  const isKeyed = keying.shape !== 'lines';
  const hasKey = `not (${keys.map(([, alias]) => `${alias} is null`).join(' and ')})`;
  await session.defineView('sought', `from reopened union all select ${keyList} from offered where ${isKeyed}`);

  const find = async (
    into: string,
    fileSet: FileSet,
    keyNames: string,
    outputs: string,
    where: string,
  ): Promise<string> => {
    const sql = `select ${outputs}, ${ROW_ID} from searched
      where hash(${keyNames}) in (from wanted) and not ${arrivedIn(wave.forget)} and ${where}`;
    if (fileSet.files.length === 0) return `select ${outputs}, ${ROW_ID} from (${await scanSql(session, fileSet)})`;
    await searchFiles(engine, session, { into, fileSet, wantedSql: `select hash(${keyList}) from sought`, sql });
    return `from ${into}`;
  };
  const table = subject.table(columns, holdings.files);
  const stored = { ...table, files: await narrowDown(session, table, keys, 'sought') };
  const dispositions = (await needsWholePast(session, subject, search)) ? [...IN_PLAY, ...AT_REST] : IN_PLAY;
  const list = subject.list(columns, withDisposition(holdings.setAside, ...dispositions));
  const listed = await narrowDown(session, list, unaliased(...keys.map(([, alias]) => alias)), 'sought');

  // A row that was rejected for having no key is no rival of another such.
  await session.defineView(
    'everyone',
    `select * exclude (_reject_reason, _reject_detail), 'new' as was
     from (from offered where ${hasKey} union all from (from offered where not ${hasKey}) anti join refused using (${ROW_ID}))
     union all by name
     ${await find('stored_rivals', stored, identifiers(keying.key), `${aliased([...keys, ...places])}, 'stored' as was`, 'true')}
     union all by name
     ${await find(
       'listed_rivals',
       { ...list, files: listed },
       keyList,
       `${keyList}, disposition as was, _reject_reason as reason_was, _reject_detail as detail_was, _kept as kept_was`,
       `(${hasKey} or disposition <> 'rejected')`,
     )}`,
  );
  await session.defineTable(
    'contested',
    `select hash(${keyList}) as key_hash, count(*) as members, max((_arrival << 32) + _source_row) as position
     from everyone group by key_hash
     having (${isKeyed} and members > 1) or key_hash in (
       select hash(${keyList}) from reopened
       union all select hash(${keyList}) from offered semi join (from unusual where is_disputed) using (${ROW_ID})
     )`,
  );
  return { ...forgotten, stored, listed };
}
