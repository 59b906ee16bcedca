import { groupBy } from '../../base/batches.js';
import type { Engine } from '../../catalog/engine.js';
import type { Mode } from '../../catalog/settings/reading.js';
import type { Source } from '../../catalog/sources/source.js';
import { filesHolding } from '../../lake/delta/skipping.js';
import { identifier, literal, rowsSql } from '../../lake/sql/text.js';
import { amendedText } from '../../reading/typed-rows.js';
import { isNumeric } from '../../reading/values/typed-value.js';
import { searchFiles } from '../../steps/file-batches.js';
import { latestFileSet } from '../../steps/relations.js';

/** A row's text by column. Null is an empty cell. */
export type Cells = Record<string, string | null>;

/** What a rejected record says of where its row lies. */
export interface RowPlace {
  record_id: string;
  source_table: string;
  arrival: number;
  source_row: number;
}

/** A rejected row as bronze holds it. */
export interface Original<R extends RowPlace = RowPlace> {
  record: R;
  fileName: string;
  source: Source;
  cells: Cells;
  /** Set where the record could not be split into cells. */
  raw: string | null;
  reading: string | null;
  fileDate: string | null;
  /** The columns that its file has, as `_stated` lists them, and what that file means. */
  stated: string | null;
  mode: Mode | null;
  /** The decimal mark that its file's numbers show, if they show one. */
  decimalMark: '.' | ',' | null;
}

const ROW_COLUMNS = [
  { name: 'arrival', type: 'BIGINT' },
  { name: 'source_row', type: 'BIGINT' },
  { name: 'record_id', type: 'VARCHAR' },
];

/** How many of a row's numbers can only have this mark as their decimal mark. */
function showingMarkSql({ columns }: Source, mark: string): string {
  const pattern = literal(String.raw`[${mark}](\d\d?|\d{4,})\D*$`);
  const tests = columns
    .filter(({ type }) => isNumeric(type))
    .map(({ name }) => `coalesce(regexp_matches(${identifier(name)}, ${pattern}), false)::int`);
  return ['0', ...tests].join(' + ');
}

function originalsIn<R extends RowPlace>(engine: Engine, source: Source, records: R[]): Promise<Original<R>[]> {
  return engine.lake.database.withSession(async (session) => {
    await session.defineTable('asked', rowsSql(ROW_COLUMNS, records));
    const bronze = await latestFileSet(engine, `bronze.${source.name}`);
    const files = await filesHolding(session, bronze, '_arrival', 'select arrival from asked');
    const search = { fileSet: { ...bronze, files }, wantedSql: 'from asked' };
    const cells = source.columns.map(
      ({ name }) => `${literal(name)}: ${amendedText(name, `searched.${identifier(name)}`)}`,
    );
    await searchFiles(engine, session, {
      ...search,
      into: 'found',
      sql: `select record_id, _arrival, {${cells.join(', ')}} as cells, _raw as raw, _reading as reading, _file_date as "fileDate",
          _source_file as "fileName", _stated as stated, _mode as mode
        from searched join wanted on _arrival = wanted.arrival and _source_row = wanted.source_row`,
    });
    await searchFiles(engine, session, {
      ...search,
      into: 'marks',
      sql: `select _arrival, sum(${showingMarkSql(source, ',')} - (${showingMarkSql(source, '.')})) as more_commas
        from searched where _arrival in (select arrival from wanted) group by all`,
    });
    const rows = await session.rows<Omit<Original, 'record' | 'source'> & { record_id: string }>(
      `select found.*, case when balance > 0 then ',' when balance < 0 then '.' end as "decimalMark"
       from found join (select _arrival, sum(more_commas) as balance from marks group by all) using (_arrival)`,
    );
    const byId = new Map(rows.map((row) => [row.record_id, row]));
    return records.flatMap((record) => {
      const row = byId.get(record.record_id);
      return row ? [{ ...row, record, source }] : [];
    });
  });
}

/** In the order given, by source. A record whose row a restore took out of bronze has none. */
export async function findOriginals<R extends RowPlace>(engine: Engine, records: readonly R[]): Promise<Original<R>[]> {
  const found: Original<R>[][] = [];
  for (const [name, group] of groupBy(records, (record) => record.source_table)) {
    found.push(await originalsIn(engine, engine.catalog.source(name), group));
  }
  return found.flat();
}
