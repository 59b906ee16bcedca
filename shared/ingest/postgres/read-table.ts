import { createHash } from 'node:crypto';
import type { Client } from 'pg';
import { fingerprint } from '../../base/hash.js';
import { identifier } from '../../lake/sql/text.js';

const CURSOR_COLUMN = 'updated_at';
const FETCH_ROWS = 10_000;
const MAY_BE_INFINITE = /^(date|timestamp .*|numeric|real|double precision)$/;

/**
 * For each type of cursor column, a value that no row still to be written can be below. A row dated in the future must
 * not drag the cursor past it. A time without a zone may be on any clock, the slowest of which is 12 hours behind UTC.
 */
const PRESENT: Record<string, string> = {
  'timestamp with time zone': 'now()',
  'timestamp without time zone': `(now() at time zone 'UTC' - interval '12 hours')`,
};

export interface Table {
  /** Quoted for SQL. */
  name: string;
  oid: number;
  columns: { name: string; type: string }[];
}

/** What the pulls so far have landed of one table. */
export interface Position {
  /** Tells the table from another of the same name, for which the cursor would mean nothing. */
  table: number;
  /** As the server wrote it, since a JavaScript date would drop the microseconds. Null where it is read whole. */
  cursor: string | null;
  /** Digests of the landed rows that the next pull will read again. */
  seen: string[];
}

export interface Reading {
  table: Table;
  columns: string[];
  from: Position | undefined;
  overlapMinutes: number;
  /** Ignores the cursor. */
  whole: boolean;
}

/** The first of these names that the search path has. */
export async function findTable(client: Client, names: readonly string[]): Promise<Table | undefined> {
  const { rows } = await client.query<Table>(
    `select attrelid::regclass::text as name, attrelid as oid,
       json_agg(json_build_object('name', attname, 'type', format_type(atttypid, null)) order by attnum) as columns
     from unnest($1::text[]) with ordinality as wanted(name, preference)
     join pg_attribute on attrelid = to_regclass(wanted.name) and attnum > 0 and not attisdropped
     group by attrelid, preference order by preference limit 1`,
    [names],
  );
  return rows[0];
}

/** PostgreSQL's way to say "no end" or "no limit" is infinity, and the lake's is null. */
function valueSql({ columns }: Table, name: string): string {
  const value = identifier(name);
  const type = columns.find((column) => column.name === name)?.type ?? '';
  return MAY_BE_INFINITE.test(type)
    ? `case when ${value}::text not ilike '%infinity' then ${value} end as ${value}`
    : value;
}

/** SQL for these columns of a row, as one line of JSON. */
export function lineSql(table: Table, columns: readonly string[]): string {
  return `(select to_jsonb(picked)::text from (select ${columns.map((name) => valueSql(table, name)).join(', ')}) as picked)`;
}

/** Hands `write` the rows that have not been landed, as JSON lines, and returns the position after them. */
export async function readNewRows(
  client: Client,
  { table, columns, from, overlapMinutes, whole }: Reading,
  write: (lines: string[]) => Promise<void>,
): Promise<Position> {
  const type = table.columns.find(({ name }) => name === CURSOR_COLUMN)?.type ?? '';
  const identity = fingerprint([client.host, client.database, table.oid, type]);
  const before = from?.table === identity ? from.cursor : null;
  const time = identifier(CURSOR_COLUMN);
  const bound = (cursor: string | null): string =>
    cursor === null ? 'null' : `${client.escapeLiteral(cursor)}::${type}`;
  // A row without a time is always read, since nothing says that it is old.
  const isRecent = (cursor: string | null): string =>
    cursor === null
      ? 'true'
      : `(${time} >= ${bound(cursor)} - interval '${overlapMinutes} minutes' or ${time} is null)`;

  let cursor: string | null = null;
  if (PRESENT[type]) {
    const { rows } = await client.query<{ cursor: string | null }>(
      `select greatest(${bound(before)}, max(${time}))::text as cursor from ${table.name} where ${time} <= ${PRESENT[type]}`,
    );
    cursor = rows[0]?.cursor ?? null;
  }
  await client.query(
    `declare new_rows no scroll cursor for
     select ${lineSql(table, columns)} as line, ${isRecent(cursor)} as is_recent
     from ${table.name} where ${isRecent(whole ? null : before)}`,
  );
  const landed = new Set(from?.seen);
  const seen: string[] = [];
  for (;;) {
    const { rows } = await client.query<{ line: string; is_recent: boolean }>(`fetch ${FETCH_ROWS} from new_rows`);
    if (rows.length === 0) break;
    const fresh: string[] = [];
    for (const { line, is_recent: willBeReadAgain } of rows) {
      const digest = createHash('sha256').update(line).digest().toString('base64', 0, 12);
      if (willBeReadAgain) seen.push(digest);
      if (!landed.has(digest)) fresh.push(line);
    }
    if (fresh.length > 0) await write(fresh);
  }
  await client.query('close new_rows');
  return { table: identity, cursor, seen };
}
