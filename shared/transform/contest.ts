import { groupBy, sum } from '../base/batches.js';
import type { Engine } from '../catalog/engine.js';
import type { LatestHeader } from '../catalog/models/header.js';
import type { Model } from '../catalog/models/model.js';
import { REJECT_DECISIONS } from '../catalog/models/system-tables.js';
import { readTable, scanSql } from '../lake/delta/scan.js';
import { filesHolding } from '../lake/delta/skipping.js';
import type { DataFile, FileSet } from '../lake/delta/types.js';
import { writeDataFiles } from '../lake/delta/write-files.js';
import type { Session } from '../lake/sql/session.js';
import { identifier, identifiers, literal, type Column } from '../lake/sql/text.js';
import { searchFiles, withoutFiles } from '../steps/file-batches.js';
import { bindRelations, type Bindings } from '../steps/relations.js';
import { ROWS_WORTH_A_FILE } from './file-periods.js';
import { setAsideFiles, sourceOf } from './set-aside.js';
import { bindingOf } from './touched.js';

/** A partition's small files are merged once there are this many, so that a steady trickle stays quick to read. */
const MAX_SMALL_FILES = 8;
const SMALL_FILE_ROWS = 20_000;

export const ROW_ID = '_arrival, _source_row';

/** Bronze files to take in together. With `only`, just the rows that those set-aside files list. */
export interface Wave {
  files: DataFile[];
  only?: DataFile[];
}

/** Defines the model's inputs, with the source narrowed to the wave. */
export async function bindWave(
  engine: Engine,
  session: Session,
  model: Model,
  inputs: Bindings,
  wave: Wave,
  also: string[] = [],
): Promise<void> {
  const bronze = `bronze.${sourceOf(model)}`;
  if (wave.only)
    await session.defineTable('offered_again', await scanSql(session, setAsideFiles(model.name, wave.only)));
  const where = wave.only && `(${ROW_ID}) in (select (${ROW_ID}) from offered_again)`;
  const bindings = { ...inputs, [bronze]: { ...bindingOf(inputs, bronze), files: wave.files, where } };
  await bindRelations(engine, session, [...new Set([...model.reads, ...also])], bindings);
}

export interface Verdict {
  /** The columns of the model's query. */
  queried: Column[];
  /** New set-aside files: every row, new or stored, that the table must not hold. */
  setAside: DataFile[];
  /** The table's files that have to be written again. */
  rewrite: DataFile[];
  rejections: Record<string, number>;
  /** Whether the wave has enough rows a day to give each day its own files. */
  hasFullDays: boolean;
  /** How many partitions, or such days, the rows of each arrival fall in; under null, those of the whole wave. */
  spread: { arrival: number | null; partitions: number }[];
}

/**
 * Decides which rows of a wave are rejected, and which rows lose to another with the same key. It reads only the
 * columns that settle that, and only those of the table's files whose statistics allow one of the keys.
 */
export async function judgeWave(
  engine: Engine,
  session: Session,
  model: Model<LatestHeader>,
  stored: FileSet,
): Promise<Verdict> {
  const { grain, order, kind, logDuplicates, days } = model.header;
  const placing = [...model.header.partition, ...(days ? [days] : [])];
  const queried = await session.describe(model.sql);
  const keyed = kind === 'latest';
  const narrow = identifiers([...new Set([...(keyed ? grain : []), ...order, ...placing, '_arrival', '_source_row'])]);
  const verdicts = ['_reject_reason', '_reject_detail'].map((name) =>
    queried.some((column) => column.name === name) ? name : `null::varchar as ${name}`,
  );
  await session.defineTable('offered', `select ${narrow}, ${verdicts.join(', ')} from (${model.sql})`);
  await defineRejected(engine, session, sourceOf(model));

  let rewrite: DataFile[] = [];
  let setAsideSql = `
    select *, if(_reject_reason = 'INVALID_FOREIGN_KEY' and not is_final, 'waiting', 'rejected') as disposition
    from rejected
    union all
    select ${ROW_ID}, null, null, true, _left_out from received.${identifier(sourceOf(model))} where _left_out is not null`;
  if (keyed) {
    const rivalFiles = await defineLosers(engine, session, model, stored, narrow);
    rewrite = await narrowDown(
      session,
      { ...stored, files: rivalFiles },
      [...placing, ...grain],
      'losers where is_stored',
    );
    const keyText = `concat_ws(', ', ${identifiers(grain)})`;
    const reason = logDuplicates
      ? `'DUPLICATE_DETECTED', ${literal(`Another row has the same ${grain.join(' and ')}: `)} || ${keyText}, true, 'repeated'`
      : `null, null, true, 'superseded'`;
    setAsideSql += ` union all select ${ROW_ID}, ${reason} from losers`;
  }
  const mergeable = withoutFiles(stored.files, rewrite).filter(
    (file) => file.rows < (days ? ROWS_WORTH_A_FILE : SMALL_FILE_ROWS),
  );
  rewrite = [...rewrite, ...(await crowdedFiles(session, { ...stored, files: mergeable }))];

  const { root, partitionBy } = setAsideFiles(model.name, []);
  await session.defineTable('set_aside', `select * exclude (is_final) from (${setAsideSql})`);
  const isEmpty = (await session.count('set_aside')) === 0;
  const { files } = isEmpty
    ? { files: [] }
    : await writeDataFiles(session, { root, partitionBy, sql: 'from set_aside' });
  const counts = await session.rows<{ reason: string; n: number }>(
    'select _reject_reason as reason, count(*) as n from set_aside where reason is not null group by all',
  );
  const [hasFullDays = false] = days
    ? await session.values<boolean>(
        `select count(*) >= ${ROWS_WORTH_A_FILE} * greatest(1, count(distinct ${identifier(days)})) from offered`,
      )
    : [];
  const partition = hasFullDays ? placing : model.header.partition;
  const spread =
    partition.length === 0
      ? []
      : await session.rows<Verdict['spread'][number]>(
          `select _arrival as arrival, count(distinct (${identifiers(partition)})) as partitions
           from (select distinct _arrival, ${identifiers(partition)} from offered) group by rollup (_arrival)`,
        );
  return {
    queried,
    hasFullDays,
    spread,
    setAside: files,
    rewrite,
    rejections: Object.fromEntries(counts.map(({ reason, n }) => [reason, n])),
  };
}

/** Rows that break the contract, that the model rejects, or that a person has decided to keep out. */
async function defineRejected({ lake, catalog }: Engine, session: Session, source: string): Promise<void> {
  // These verdicts come from ranking or from a later model, which honours the decisions on them itself.
  const givenLater = ['DUPLICATE_DETECTED', 'OUTLIER_DETECTED', 'LATE_ARRIVAL'];
  if (catalog.models.some(({ header }) => header.rejects === source)) givenLater.push('BUSINESS_RULE_VIOLATION');
  const decisions = await readTable(session, lake.table(REJECT_DECISIONS.name), REJECT_DECISIONS.columns);
  await session.defineTable(
    'rejected',
    `with kept_out as (
       select arrival as _arrival, source_row as _source_row, rejection_reason, rejection_detail
       from (${decisions})
       where source_table = ${literal(source)} and rejection_reason not in (${givenLater.map(literal).join(', ')})
       qualify row_number() over (partition by record_id order by decided_at desc) = 1 and keeps_out
     )
     select ${ROW_ID}, _reject_reason, _reject_detail, true as is_final
     from received.${identifier(source)} where _reject_reason is not null
     union all
     select ${ROW_ID}, _reject_reason, _reject_detail, false
     from offered anti join kept_out using (${ROW_ID}) where _reject_reason is not null
     union all
     select ${ROW_ID}, rejection_reason, rejection_detail, true from kept_out semi join offered using (${ROW_ID})`,
  );
}

/** Defines `losers`, and returns the stored files that were searched for rivals. */
async function defineLosers(
  engine: Engine,
  session: Session,
  { header }: Model<LatestHeader>,
  stored: FileSet,
  narrow: string,
): Promise<DataFile[]> {
  const key = identifiers(header.grain);
  await session.defineView('candidates', `select ${narrow} from offered anti join rejected using (${ROW_ID})`);
  let contestants = 'select *, false as is_stored from candidates';
  const files = await narrowDown(session, stored, header.grain, 'candidates');
  if (files.length > 0) {
    await searchFiles(engine, session, {
      into: 'rivals',
      fileSet: { ...stored, files },
      wantedSql: `select hash(${key}) from candidates`,
      sql: `select ${narrow} from searched where hash(${key}) in (from wanted)`,
    });
    contestants += ' union all select *, true from rivals';
  }
  const direction = header.keep === 'last' ? 'desc' : 'asc';
  const ranking = [
    ...header.order.map((name) => `${identifier(name)} desc nulls last`),
    `_arrival ${direction}`,
    `_source_row ${direction}`,
  ];
  // Ranking only the repeated keys is several times cheaper than ranking every row.
  await session.defineView('contestants', contestants);
  await session.defineTable(
    'losers',
    `select * from contestants
     where hash(${key}) in (select hash(${key}) from contestants group by all having count(*) > 1)
     qualify row_number() over (partition by ${key} order by ${ranking.join(', ')}) > 1`,
  );
  return files;
}

/** The files whose statistics, in every one of these columns, allow a value that the relation has. */
async function narrowDown(
  session: Session,
  fileSet: FileSet,
  columns: string[],
  relation: string,
): Promise<DataFile[]> {
  let { files } = fileSet;
  for (const column of new Set(columns)) {
    if (files.length === 0) break;
    // Statistics say nothing of where a null key lies.
    if (files.some((file) => file.nulls[column])) continue;
    files = await filesHolding(session, { ...fileSet, files }, column, `select ${identifier(column)} from ${relation}`);
  }
  return files;
}

async function crowdedFiles(session: Session, small: FileSet): Promise<DataFile[]> {
  const byPartition = [...groupBy(small.files, (file) => JSON.stringify(file.partition)).values()];
  const files = byPartition.filter((group) => group.length >= MAX_SMALL_FILES).flat();
  return narrowDown(session, { ...small, files }, small.partitionBy, 'offered');
}

/** At most how many partitions the rows of these bronze files fall in. */
export function partitionsOf({ spread }: Verdict, files: readonly DataFile[]): number {
  const holds = (arrival: number): boolean =>
    files.some(({ min, max }) => Number(min._arrival ?? 0) <= arrival && arrival <= Number(max._arrival ?? Infinity));
  const separately = sum(
    spread.map(({ arrival, partitions }) => (arrival !== null && holds(arrival) ? partitions : 0)),
  );
  return Math.min(separately, spread.find(({ arrival }) => arrival === null)?.partitions ?? 0);
}
