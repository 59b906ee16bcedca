import type { Engine } from '../../catalog/engine.js';
import { ROW_ID, PROVENANCE_COLUMNS, WITHDRAWN } from '../../catalog/sources/bronze.js';
import { DEAD_LETTERS } from '../../catalog/sources/dead-letters.js';
import { scanSql } from '../../lake/delta/scan.js';
import type { FileSet } from '../../lake/delta/types.js';
import type { Session } from '../../lake/sql/session.js';
import { identifier, identifiers } from '../../lake/sql/text.js';
import { keyHashSql, type ErasedKeys, type KeyShape } from '../../steps/erased-keys.js';
import { fileBatches } from '../../steps/file-batches.js';
import { typedSourceSql } from '../../steps/relations.js';
import { SourceKeys } from '../../steps/source-keys.js';
import { REPLAY_OF } from '../replays/copies.js';
import { holdsKey } from './stray-files.js';

export interface FoundRow {
  source: string;
  arrival: number;
  row: number;
  /** The hashes of the erased keys that it has. None where it only holds one in its text. */
  hashes?: string[] | null;
  /** A mapping left it out of this source, so it may be another's row with an id that only looks the same. */
  isFiltered?: boolean;
  /** The rejected record that it is a corrected copy of. */
  replayOf?: string | null;
  /** Where the body of a dead letter lies, if it was too large for its row. */
  bodyPath?: string | null;
}

const ROWS_AT_A_TIME = 500_000;
const IDS = '_arrival as arrival, _source_row as row';

async function rowsOfKeys(
  engine: Engine,
  session: Session,
  erased: ErasedKeys,
  source: string,
  { columns }: FileSet,
): Promise<FoundRow[]> {
  const keys = new SourceKeys(engine, source);
  const shapes = erased.shapes(source).filter(({ names }) => names.every((name) => keys.columnFor(name)));
  const valuesOf = ({ names }: KeyShape): string[] => names.map((name) => identifier(keys.columnFor(name) ?? ''));
  const matches = shapes.map((shape) => shape.matchSql(valuesOf(shape)));
  const hashes = shapes.map((shape) => keyHashSql(erased.salt ?? '', valuesOf(shape)));
  // Rejected, filtered and withdrawn rows are given to the model too, to learn how it spells their keys.
  await session.defineView(`bronze.${source}`, 'from held');
  const typed = await typedSourceSql(engine, session, source, 'from held');
  for (const layer of ['source', 'received']) await session.defineView(`${layer}.${source}`, typed);
  await keys.bindOtherInputs(session);
  const hasKey = keys.columns.map((name) => `${identifier(name)} is not null`).join(' or ');
  await session.defineTable(
    'marked',
    `select ${ROW_ID}, _is_erased, if(_is_erased, [${hashes.join(', ')}], null) as hashes
     from (select *, ${['false', ...matches].join(' or ')} as _is_erased from (${keys.model.sql}))
     where _is_erased or not (${hasKey})`,
  );

  const cells = columns.filter(({ name }) => ![...PROVENANCE_COLUMNS, WITHDRAWN].some((each) => each.name === name));
  const replayOf = cells.some(({ name }) => name === REPLAY_OF) ? REPLAY_OF : 'null';
  const rows = await session.rows<Omit<FoundRow, 'source'> & { text: string | null }>(
    `select ${IDS}, hashes, coalesce(_left_out = 'filtered' and _raw is null, false) as "isFiltered", ${replayOf} as "replayOf",
       if(_is_erased, null, coalesce(_raw, concat_ws(chr(9), ${identifiers(cells.map(({ name }) => name))}))) as text
     from held left join marked using (${ROW_ID})
     -- No expression runs on a filtered line, so it may lack its key as a broken one does.
     where _is_erased or _raw is not null or (_left_out = 'filtered' and _is_erased is not null)`,
  );
  const search = erased.search(source);
  return rows.flatMap(({ text, ...row }) => (text === null || search.isIn(text) ? [{ ...row, source }] : []));
}

/** A dead letter belongs to no source, so it goes with any erased key that its body holds. */
async function deadLetters(engine: Engine, session: Session, erased: ErasedKeys): Promise<FoundRow[]> {
  const search = erased.search();
  const rows = await session.rows<Omit<FoundRow, 'source'> & { body: string | null; encoded: string | null }>(
    `select ${IDS}, coalesce(body, _raw) as body, body_base64 as encoded, body_path as "bodyPath" from held`,
  );
  const found: FoundRow[] = [];
  for (const { body, encoded, ...row } of rows) {
    const text =
      body ??
      Buffer.from(encoded ?? '', 'base64')
        .toString()
        .replaceAll('\0', '');
    if (search.isIn(text) || (row.bodyPath && (await holdsKey(engine, search, row.bodyPath))))
      found.push({ ...row, source: DEAD_LETTERS.name });
  }
  return found;
}

/** The rows in these bronze files that have an erased key, or are too broken to split and hold one. */
export async function findErasedRows(
  engine: Engine,
  erased: ErasedKeys,
  source: string,
  bronze: FileSet,
): Promise<FoundRow[]> {
  const isDeadLetters = source === DEAD_LETTERS.name;
  if (!isDeadLetters && (erased.of(source).length === 0 || !engine.catalog.source(source).key)) return [];
  const found: FoundRow[][] = [];
  for (const files of fileBatches(bronze.files, ROWS_AT_A_TIME)) {
    await engine.lake.database.withSession(async (session) => {
      await session.defineView('held', await scanSql(session, { ...bronze, files }));
      found.push(
        await (isDeadLetters
          ? deadLetters(engine, session, erased)
          : rowsOfKeys(engine, session, erased, source, bronze)),
      );
    });
  }
  return found.flat();
}
