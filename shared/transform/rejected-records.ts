import { fingerprint } from '../base/hash.js';
import type { Engine } from '../catalog/engine.js';
import { sourceOf, takesInSource } from '../catalog/models/keying.js';
import type { Model } from '../catalog/models/model.js';
import { REJECTED_RECORDS, REJECT_DECISIONS } from '../catalog/models/system-tables.js';
import { withdrawnArrivals } from '../catalog/sources/arrival-marks.js';
import { PROVENANCE_COLUMNS } from '../catalog/sources/bronze.js';
import { rowCount, scanSql } from '../lake/delta/scan.js';
import { filesHolding } from '../lake/delta/skipping.js';
import type { FileSet } from '../lake/delta/types.js';
import { writeDataFiles } from '../lake/delta/write-files.js';
import { tableRoot } from '../lake/lake.js';
import type { Session } from '../lake/sql/session.js';
import { identifier, literal } from '../lake/sql/text.js';
import { searchFiles } from '../steps/file-batches.js';
import { markOf } from '../steps/marks.js';
import { latestFileSet } from '../steps/relations.js';
import { OvertakenError, UNCHANGED, type Run, type StepResult } from '../steps/step.js';
import { DUPLICATES, readSetAside, setAsideFiles, withDisposition, type Disposition } from './contest/set-aside.js';
import { contentHash, definePrevious } from './previous.js';

/** Rows of one source that a table lists as rejected or logged. */
interface Feed {
  source: string;
  fileSet: FileSet;
}

/** Where the first row is kept, one that gave way to an update or a deletion is no repeat. */
function loggedDuplicates(model: Model): Disposition[] {
  if (!takesInSource(model) || !model.header.logDuplicates) return [];
  return model.header.keep === 'first' ? ['repeated', 'conflicting'] : DUPLICATES;
}

async function findFeeds({ lake, catalog }: Engine): Promise<Feed[]> {
  // A domain that is not in use keeps its rejects.
  const models = catalog.tables.flatMap(({ model }) => model ?? []);
  const feeds = await Promise.all(
    models.map(async (model): Promise<Feed[]> => {
      const listed = model.header.rejects ?? model.header.outliers;
      const snapshot = (listed || takesInSource(model)) && (await lake.table(model.name).snapshot());
      if (!snapshot) return [];
      if (listed) return [{ source: listed, fileSet: snapshot }];
      const files = withDisposition(
        (await readSetAside(lake, model.name, snapshot)) ?? [],
        'rejected',
        'waiting',
        ...loggedDuplicates(model),
      );
      return [{ source: sourceOf(model), fileSet: setAsideFiles(model.name, files) }];
    }),
  );
  return feeds.flat().filter(({ fileSet }) => fileSet.files.length > 0);
}

/** The ids of a withdrawn file's records start with one of these. */
async function withdrawnFiles({ lake, catalog }: Engine): Promise<string[]> {
  const found = catalog.sources.map(async ({ name }) =>
    withdrawnArrivals(await lake.table(`bronze.${name}`).ownSnapshot()).map((arrival) => `${name}-${arrival}`),
  );
  return (await Promise.all(found)).flat();
}

/**
 * Takes out of `previous` what a withdrawal has undone: the files' own records, and those that only these files'
 * rows had caused, such as a repeat or an overlap. A missing parent is never their doing.
 */
async function forgetWithdrawn(session: Session, withdrawn: readonly string[], isNews: boolean): Promise<void> {
  await session.run(`
    delete from previous
    where list_contains([${withdrawn.map(literal).join(', ')}]::varchar[], concat_ws('-', source_table, arrival))
      or (
        ${isNews} and record_id not in (select record_id from listed)
        and reprocessing_status <> 'REPROCESSED' and rejection_reason <> 'INVALID_FOREIGN_KEY'
      )`);
}

/** Fills `listed` with every record that a feed lists now. */
async function defineListed(session: Session, feeds: readonly Feed[]): Promise<void> {
  await session.run(`
    create table listed (
      record_id varchar, source_table varchar, arrival bigint, source_row bigint, rejection_reason varchar, rejection_detail varchar
    )`);
  for (const { source, fileSet } of feeds) {
    await session.run(`
      insert into listed
      select concat_ws('-', ${literal(source)}, _arrival, _source_row) as id, ${literal(source)}, _arrival, _source_row, _reject_reason, _reject_detail
      from (${await scanSql(session, fileSet)})
      where id not in (select record_id from listed)`);
  }
}

/** Fills `fresh` with the records that are new or have a new reason, fetching their text from bronze. */
async function defineFresh(engine: Engine, session: Session): Promise<void> {
  await session.defineTable(
    'unseen',
    'from listed anti join previous using (record_id, rejection_reason, rejection_detail)',
  );
  await session.defineTable('fresh', 'from previous limit 0');
  for (const source of await session.values<string>('select distinct source_table from unseen')) {
    const bronze = await latestFileSet(engine, `bronze.${source}`);
    const wantedSql = `from unseen where source_table = ${literal(source)}`;
    const fields = bronze.columns
      .filter(({ name }) => !PROVENANCE_COLUMNS.some((column) => column.name === name))
      .map(({ name }) => `${literal(name)}: searched.${identifier(name)}`);
    await searchFiles(engine, session, {
      into: 'found',
      fileSet: { ...bronze, files: await filesHolding(session, bronze, '_arrival', `select arrival ${wantedSql}`) },
      wantedSql,
      sql: `
        select wanted.*, _source_file as source_file, _ingested_at as rejection_timestamp,
          coalesce(_raw, json_merge_patch('{}', to_json({${fields.join(', ')}}))::varchar) as raw_payload
        from searched join wanted on searched._arrival = wanted.arrival and searched._source_row = wanted.source_row`,
    });
    await session.run('insert into fresh by name from found');
  }
}

/**
 * Derives `bronze.rejected_records` from what each step set aside and what people decided. A record that no step
 * lists any longer has been taken in after all. Undefined if nothing that it depends on has changed.
 */
export async function refreshRejectedRecords(engine: Engine, run: Run): Promise<StepResult | undefined> {
  const { name, columns } = REJECTED_RECORDS;
  const table = engine.lake.table(name);
  const [base, feeds, decisions, withdrawnNow] = await Promise.all([
    table.snapshot(),
    findFeeds(engine),
    latestFileSet(engine, REJECT_DECISIONS.name),
    withdrawnFiles(engine),
  ]);
  const withdrawn = markOf(withdrawnNow);
  const hasWithdrawals = withdrawn !== (base?.progress.withdrawn ?? 0);
  const inputs = fingerprint(
    [...feeds.map((feed) => feed.fileSet), decisions].map(({ files }) => files.map((file) => file.path).sort()),
  );
  const isRebuild = run.rebuild.includes(name);
  if (base ? base.progress.inputs === inputs && !isRebuild && !hasWithdrawals : feeds.length === 0) return undefined;

  return engine.lake.database.withSession(async (session) => {
    await definePrevious(session, base, columns, isRebuild);
    // The rejects of a source that a project has removed were not taken in after all. They come back with the source.
    const sources = engine.catalog.allSources.map((source) => literal(source.name));
    await session.run(`delete from previous where source_table not in (${sources.join(', ')})`);
    await defineListed(session, feeds);
    if (hasWithdrawals || withdrawnNow.length > 0) await forgetWithdrawn(session, withdrawnNow, hasWithdrawals);
    await defineFresh(engine, session);
    await session.defineTable(
      'this',
      `with records as (from fresh union all from previous anti join fresh using (record_id)),
       decided as (select record_id, arg_max(status, decided_at) as status from (${await scanSql(session, decisions)}) group by all)
       select records.* replace (
         if(record_id in (select record_id from listed), coalesce(decided.status, 'PENDING'), 'REPROCESSED') as reprocessing_status
       )
       from records left join decided using (record_id)`,
    );
    const content = await contentHash(session, 'this', columns);
    const isSame = !isRebuild && base?.progress.content === content;
    const sql = 'from this order by source_table, arrival, source_row';
    const add = isSame ? [] : (await writeDataFiles(session, { root: tableRoot(name), sql, partitionBy: [] })).files;
    const remove = isSame ? [] : (base?.files ?? []);
    const operation = isSame ? 'CONFIRM' : 'WRITE';
    const { outcome } = await table.commit(base, {
      operation,
      columns,
      partitionBy: [],
      add,
      remove,
      progress: { inputs, content, withdrawn },
    });
    if (outcome === 'conflicted') throw new OvertakenError(name);
    return isSame ? UNCHANGED : { ...UNCHANGED, outcome: 'published', rows: rowCount(add) };
  });
}
