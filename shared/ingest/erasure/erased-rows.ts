import { groupBy } from '../../base/batches.js';
import type { Engine } from '../../catalog/engine.js';
import { ROW_ID, PROVENANCE_COLUMNS, WITHDRAWN, mayHoldArrival } from '../../catalog/sources/bronze.js';
import type { FileSet } from '../../lake/delta/types.js';
import { identifier, literal, type Column } from '../../lake/sql/text.js';
import { searchFiles } from '../../steps/file-batches.js';
import type { FoundRow } from './find-rows.js';
import type { Feed, Sifted } from './sift.js';

export function rowIdsSql(sifted: readonly Pick<Sifted, 'feed' | 'rows'>[]): string {
  const lists = sifted.map(({ feed, rows }) => ({ source: feed.source, arrival: feed.arrival, rows: [...rows] }));
  const shape = '[{"source": "varchar", "arrival": "bigint", "rows": ["bigint"]}]';
  return `select source as _source, arrival as _arrival, unnest(rows) as _source_row
    from (select unnest(from_json(${literal(JSON.stringify(lists))}, '${shape}'), max_depth := 2))`;
}

/** A query over one source's bronze rows, `held`, for those that stay. */
export function remainingRowsSql(sifted: readonly Sifted[], columns: readonly Column[]): string {
  const lists = sifted.flatMap((each) => [...each.lists]);
  const blanked = columns
    .filter(({ name }) => lists.length > 0 && ![...PROVENANCE_COLUMNS, WITHDRAWN].some((each) => each.name === name))
    .map(({ name }) => identifier(name))
    .map((name) => `if(${name} in (select list from erased_lists), null, ${name}) as ${name}`);
  return `with erased_lists as (select unnest([${lists.map(literal).join(', ')}]::varchar[]) as list)
    select * ${blanked.length > 0 ? `replace (${blanked.join(', ')})` : ''}
    from held anti join (${rowIdsSql(sifted)}) using (${ROW_ID})`;
}

async function takenRows(engine: Engine, bronze: FileSet, { arrival }: Feed, rows: number[]): Promise<number[]> {
  return engine.lake.database.withSession(async (session) => {
    await searchFiles(engine, session, {
      into: 'taken',
      fileSet: { ...bronze, files: bronze.files.filter((file) => mayHoldArrival(file, arrival)) },
      wantedSql: `select unnest([${rows.join(', ')}])`,
      sql: `select _source_row from searched
        where _arrival = ${arrival} and _source_row in (from wanted) and _left_out is distinct from 'filtered'`,
    });
    return session.values<number>('from taken');
  });
}

/** Deals found rows to the feeds of one original. A filtered line that another source took is that source's, and stays. */
export async function rowsByFeed(
  engine: Engine,
  feeds: readonly Feed[],
  found: readonly FoundRow[],
  bronzeOf: (source: string) => Promise<FileSet>,
): Promise<Sifted[]> {
  const byFeed = groupBy(found, ({ source, arrival }) => `${source}/${arrival}`);
  const sifted: Sifted[] = [];
  for (const feed of feeds) {
    const own = byFeed.get(`${feed.source}/${feed.arrival}`) ?? [];
    const rows = new Set(own.map(({ row }) => row));
    const filtered = own.filter(({ isFiltered }) => isFiltered).map(({ row }) => row);
    const siblings = feeds.filter(
      ({ source, arrival, rowCount }) =>
        source !== feed.source && arrival === feed.arrival && rowCount === feed.rowCount,
    );
    for (const other of filtered.length > 0 ? siblings : [])
      for (const row of await takenRows(engine, await bronzeOf(other.source), other, filtered)) rows.delete(row);
    sifted.push({ feed, rows, lists: new Set() });
  }
  return sifted;
}
