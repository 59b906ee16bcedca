import type { Client } from 'pg';
import type { Engine } from '../../catalog/engine.js';
import { ROW_ID, mayHoldArrival } from '../../catalog/sources/bronze.js';
import { scanSql } from '../../lake/delta/scan.js';
import type { Session } from '../../lake/sql/session.js';
import { identifier, literal } from '../../lake/sql/text.js';
import { Layout } from '../../reading/layout.js';
import type { SourceMapping } from '../../reading/source-mapping.js';
import { latestFileSet, typedSourceSql } from '../../steps/relations.js';
import { queryLog } from '../intake/file-log.js';
import { lineSql, type Table } from './read-table.js';

/*
 * A deleted row leaves no trace in its table, so the keys that earlier pulls put in bronze are looked up there. Keys that
 * came only in files are never touched, and no second list of keys is kept that an erasure would have to reach.
 */

const KEYS_AT_A_TIME = 50_000;
const IS_TIME = /^(date|timestamp .*)$/;
const IS_FRACTIONAL = /^(numeric|real|double precision)$/;

/** JSON, because its numbers and times read the same whatever the lake's decimal mark and date order. */
export const rowsFileName = (source: string): string => `postgres_${source}.jsonl`;
export const deletionsFileName = (source: string): string => `postgres_${source}_deleted.jsonl`;

export interface KeyChanges {
  /** How many pulled keys were standing. */
  known: number;
  /** JSON lines in the source's own columns, which delete the keys that have gone. */
  deleted: string[];
  /** JSON lines in the table's columns, for deleted keys that are back. */
  restored: string[];
}

/** The table's columns that a key is made of, each with the bronze column that holds its text. */
function keyColumns(
  { settings }: Engine,
  mapping: SourceMapping,
  columns: Table['columns'],
): (Table['columns'][number] & { bronze: string })[] {
  const { targets } = new Layout(mapping, undefined, settings.limits, true).planFor(columns.map(({ name }) => name));
  const ofKey = targets.filter(({ feeds }) => feeds.some(({ name }) => mapping.source.key?.includes(name)));
  return [...new Set(ofKey.flatMap(({ positions }) => positions[0] ?? []))].flatMap((position) => {
    const [column, keeper] = [
      columns[position],
      targets.find((each) => !each.isInput && each.positions.includes(position)),
    ];
    return column && keeper ? [{ ...column, bronze: keeper.column }] : [];
  });
}

/** Defines `pulled`: each key as JSON, its text in the database, and whether a pull's last word on it was a deletion. */
async function definePulled(
  engine: Engine,
  session: Session,
  { source }: SourceMapping,
  texts: readonly string[],
): Promise<boolean> {
  const [rows, deletions] = [rowsFileName(source.name), deletionsFileName(source.name)].map(literal);
  const bronze = await latestFileSet(engine, `bronze.${source.name}`);
  const arrivals = await queryLog<{ arrival: number }>(
    engine,
    `select arrival from file_log where file_name in (${rows}, ${deletions})`,
  );
  const files = bronze.files.filter((file) => arrivals.some(({ arrival }) => mayHoldArrival(file, arrival)));
  const isKept = texts.every((text) => bronze.columns.some(({ name }) => name === text));
  if (files.length === 0 || texts.length === 0 || !isKept) return false;
  await session.defineView(
    'held',
    `from (${await scanSql(session, { ...bronze, files })}) where _source_file in (${rows}, ${deletions}) and _withdrawn is null`,
  );
  const key = (source.key ?? []).map((name) => [literal(name), `typed.${identifier(name)}`]);
  await session.defineTable(
    'pulled',
    `select json_object(${key.flat().join(', ')})::varchar as key,
       arg_max([${texts.map((name) => `held.${identifier(name)}`).join(', ')}], _arrival) filter (held._source_file = ${rows}) as texts,
       arg_max(held._source_file, _arrival) = ${deletions} as is_deleted
     from (${await typedSourceSql(engine, session, source.name, 'from held')}) as typed join held using (${ROW_ID})
     where ${key.map(([, value]) => `${value} is not null`).join(' or ')}
     group by 1 having texts is not null`,
  );
  return true;
}

/** Text that is equal for equal values, however each was spelt when it was landed. Infinity was landed as null. */
function comparable(value: string, type: string): string {
  if (!IS_TIME.test(type) && !IS_FRACTIONAL.test(type)) return `coalesce(btrim(${value}::text), '')`;
  return `coalesce(nullif(nullif(lower(${value}::${IS_TIME.test(type) ? type : 'float8'}::text), 'infinity'), '-infinity'), '')`;
}

/** Compares the keys that earlier pulls loaded with those that the table has now. */
export function findKeyChanges(
  engine: Engine,
  client: Client,
  mapping: SourceMapping,
  { table, columns }: { table: Table; columns: Table['columns'] },
): Promise<KeyChanges> {
  const key = keyColumns(engine, mapping, columns);
  const isSame = key.map(
    ({ name, type }, i) =>
      `${comparable(`stored.${identifier(name)}`, type)} = ${comparable(`(_asked._texts ->> ${i})`, type)}`,
  );
  // With its old time a row could rank below its own deletion. Without one, it counts as the newest.
  const names = columns.map(({ name }) => name);
  const isTimeOptional = mapping.source.columns.some(({ name, required }) => name === 'updated_at' && !required);
  const time = isTimeOptional ? mapping.matcher.match(names).get('updated_at')?.[0]?.position : undefined;
  const sql = `
    select _asked._place::int, stored.tableoid is not null as is_there,
      case when stored.tableoid is not null then ${lineSql(
        table,
        names.filter((_name, i) => i !== time),
      )} end as line
    from (select each -> 0 as _texts, (each ->> 1)::boolean as _is_deleted, _place
      from jsonb_array_elements($1::jsonb) with ordinality as list(each, _place)) as _asked
    left join ${table.name} as stored on ${isSame.join(' and ')}
    where _asked._is_deleted = (stored.tableoid is not null)`;

  return engine.lake.database.withSession(async (session) => {
    const changes: KeyChanges = { known: 0, deleted: [], restored: [] };
    if (
      !(await definePulled(
        engine,
        session,
        mapping,
        key.map(({ bronze }) => bronze),
      ))
    )
      return changes;
    changes.known = await session.count('pulled where not is_deleted');
    for (let offset = 0, total = await session.count('pulled'); offset < total; offset += KEYS_AT_A_TIME) {
      const batch = await session.rows<{ key: string; texts: (string | null)[]; is_deleted: boolean }>(
        `from pulled order by key limit ${KEYS_AT_A_TIME} offset ${offset}`,
      );
      const asked = JSON.stringify(batch.map((each) => [each.texts, each.is_deleted]));
      for (const row of (await client.query<{ _place: number; is_there: boolean; line: string }>(sql, [asked])).rows) {
        if (row.is_there) changes.restored.push(row.line);
        else changes.deleted.push(`${batch[row._place - 1]?.key.slice(0, -1)},"is_deleted":true}`);
      }
    }
    return changes;
  });
}
