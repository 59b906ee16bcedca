import { groupBy } from '../../base/batches.js';
import type { Engine } from '../../catalog/engine.js';
import { PROCESSED_FILES } from '../../catalog/models/system-tables.js';
import { ROW_ID, mayHoldArrival } from '../../catalog/sources/bronze.js';
import type { Source } from '../../catalog/sources/source.js';
import { identifier, literal, rowsSql } from '../../lake/sql/text.js';
import { searchFiles } from '../../steps/file-batches.js';
import { latestFileSet } from '../../steps/relations.js';
import { UNCHANGED, type Run } from '../../steps/step.js';
import { REPLAY_EDITS, REPLAY_OF, rowOfRecord } from '../replays/copies.js';
import { correctionOf, retype } from '../replays/corrections.js';
import { findOriginals, type Cells } from '../replays/rejected-rows.js';
import { logProgress, queryLog, type LogEntry } from './file-log.js';
import { commitIntent, type Intent } from './intent.js';
import { blankChange, revise } from './withdrawal.js';

/*
 * A replayed row is its original's cells with a person's corrections, read as its original's file is. So when files are
 * read again, the copies are made again, in their places in bronze.
 */

/** Set in the file log's progress from when files are read again until the copies have followed. */
const STALE_COPIES = 'staleCopies';

const LINE_COLUMNS = [
  { name: '_arrival', type: 'BIGINT' },
  { name: '_source_row', type: 'BIGINT' },
  { name: 'line', type: 'VARCHAR' },
];

interface Copy {
  _arrival: number;
  _source_row: number;
  id: string;
  edits: string;
}

const copyEntries = (engine: Engine): Promise<LogEntry[]> =>
  queryLog<LogEntry>(engine, `from file_log where copy_of is not null and status in ('LOADED', 'WITHDRAWN')`);

/** The progress to record with an intake that reads files again. */
export async function markCopiesStale(engine: Engine): Promise<Record<string, number>> {
  return (await copyEntries(engine)).length > 0 ? { [STALE_COPIES]: 1 } : {};
}

async function copiesIn(engine: Engine, source: string, arrivals: readonly number[]): Promise<Copy[]> {
  const bronze = await latestFileSet(engine, `bronze.${source}`);
  if (!bronze.columns.some(({ name }) => name === REPLAY_EDITS)) return [];
  return engine.lake.database.withSession(async (session) => {
    await searchFiles(engine, session, {
      into: 'copies',
      fileSet: { ...bronze, files: bronze.files.filter((file) => arrivals.some((each) => mayHoldArrival(file, each))) },
      wantedSql: `select unnest([${arrivals.join(', ')}])`,
      sql: `select ${ROW_ID}, ${REPLAY_OF} as id, ${REPLAY_EDITS} as edits from searched
        where _arrival in (from wanted) and ${REPLAY_EDITS} is not null`,
    });
    return session.rows<Copy>(`from copies order by ${ROW_ID}`);
  });
}

/** Each copy's line under today's settings. One that they cannot read gets a warning in its place. */
async function linesOf(engine: Engine, source: Source, copies: readonly Copy[], warnings: string[]): Promise<object[]> {
  const byPlace = new Map(copies.map((copy) => [`${source.name}-${copy._arrival}-${copy._source_row}`, copy]));
  // A copy that was rejected in its turn, and corrected again, goes back to the first row.
  const traced = copies.map((copy) => {
    let [{ id }, edits] = [copy, JSON.parse(copy.edits) as Cells];
    for (let earlier; (earlier = byPlace.get(id)); id = earlier.id)
      edits = { ...(JSON.parse(earlier.edits) as Cells), ...edits };
    const { arrival = 0, row = 0 } = rowOfRecord(id) ?? {};
    return {
      copy,
      edits,
      record_id: `${copy._arrival}-${copy._source_row}`,
      source_table: source.name,
      arrival,
      source_row: row,
    };
  });
  const originals = await findOriginals(engine, traced);
  const retyped = await retype(
    engine,
    source,
    originals.map((original) => correctionOf(original, original.record.edits)),
  );
  return originals.flatMap(({ record: { copy } }, i) => {
    const result = retyped[i] ?? { fault: 'it could not be read' };
    if ('line' in result) return [{ ...copy, line: result.line }];
    warnings.push(
      `The replayed row ${copy.id} keeps its values, because the present settings cannot read it: ${result.fault}.`,
    );
    return [];
  });
}

/** Returns warnings. */
export async function renewCopies(engine: Engine, run: Run): Promise<string[]> {
  const { lake, catalog } = engine;
  if ((await lake.table(PROCESSED_FILES.name).snapshot())?.progress[STALE_COPIES] !== 1) return [];
  const [bronze, warnings]: [Intent['bronze'], string[]] = [{}, []];
  for (const [name, entries] of groupBy(await copyEntries(engine), (entry) => entry.source)) {
    const source = catalog.sources.find((each) => each.name === name);
    if (!source) continue;
    const arrivals = entries.map(({ arrival }) => arrival);
    const copies = await copiesIn(engine, source.name, arrivals);
    const lines = copies.length > 0 ? await linesOf(engine, source, copies, warnings) : [];
    if (lines.length === 0) continue;
    const renewed = [
      ...source.columns.map((column) => [column.name, `nullif(renewed.line ->> ${literal(`/${column.name}`)}, '')`]),
      ['_stated', `',' || array_to_string(json_keys(renewed.line), ',') || ','`],
    ].map(
      ([column = '', value]) =>
        `if(renewed.line is null, held.${identifier(column)}, ${value}) as ${identifier(column)}`,
    );
    const sql = `select held.* replace (${renewed.join(', ')})
      from held left join (${rowsSql(LINE_COLUMNS, lines)}) as renewed using (${ROW_ID})`;
    const base = await lake.table(`bronze.${source.name}`).snapshot();
    bronze[source.name] = await revise(engine, source.name, blankChange(engine, source.name, base), base?.files ?? [], {
      arrivals,
      sql,
    });
  }
  const { batch, lastArrival, settings } = await logProgress(engine);
  const progress = { batch: batch + 1, lastArrival, settings, [STALE_COPIES]: 0 };
  await commitIntent(engine, {
    runId: `${run.runId}-copies`,
    progress,
    bronze,
    entries: [],
    delete: [],
    result: UNCHANGED,
  });
  return warnings;
}
