import { UsageError } from '../../base/errors.js';
import { suggestion } from '../../base/words.js';
import type { Engine } from '../../catalog/engine.js';
import { ROW_ID, bronzeColumns, statedList } from '../../catalog/sources/bronze.js';
import type { Source } from '../../catalog/sources/source.js';
import type { Session } from '../../lake/sql/session.js';
import { identifier, identifiers, literal, rowsSql } from '../../lake/sql/text.js';
import { readingOf } from '../../reading/conventions.js';
import { searchFiles } from '../../steps/file-batches.js';
import { latestFileSet, typedSourceSql } from '../../steps/relations.js';
import { SourceKeys } from '../../steps/source-keys.js';
import { narrowDown, unaliased } from '../../transform/contest/subject.js';

/** `S1`, or `a=1,b=2` for a key of several columns, or those columns as an object. Some of them may be left out. */
export type WrittenKey = string | Record<string, string | number | null>;

/** The text of each key column that is named. Null is an empty one. */
export type KeyCells = Record<string, string | null>;

export const keyText = (written: WrittenKey): string =>
  typeof written === 'string'
    ? written
    : Object.entries(written)
        .map(([name, value]) => `${name}=${value ?? ''}`)
        .join(',');

export function parseKey({ name: source, key = [] }: Source, written: WrittenKey): KeyCells {
  const [first] = key;
  if (!first)
    throw new UsageError(`${source} has no key, so its rows cannot be named. "freightlake withdraw" takes out a file.`);
  const isBare = typeof written === 'string' && key.length === 1 && !written.startsWith(`${first}=`);
  // A value may hold commas, so only one before a name and a sign parts two columns.
  const pairs =
    typeof written !== 'string'
      ? Object.entries(written)
      : isBare
        ? [[first, written]]
        : written.split(/,(?=\s*\w+=)/).map((part) => /^\s*(\w+)=(.*)$/s.exec(part)?.slice(1) ?? []);
  if (pairs.length === 0 || pairs.some(([name]) => name === undefined)) {
    const form = key.map((name) => `${name}=…`).join(',');
    throw new UsageError(
      `Write a key of ${source} as ${form}, or with only some of these. "${keyText(written)}" is not.`,
    );
  }
  const cells: KeyCells = {};
  for (const [name, value] of pairs as [string, string | number | null][]) {
    if (!key.includes(name))
      throw new UsageError(`${name} is no part of the key of ${source}.${suggestion(name, key)}`);
    if (name in cells)
      throw new UsageError(`"${keyText(written)}" names ${name} twice. Give each key as an argument of its own.`);
    cells[name] = String(value ?? '').trim() || null;
  }
  return cells;
}

/** Defines `asked`: each key as the model spells it, with its position as `_source_row`. */
export async function defineAsked(
  engine: Engine,
  session: Session,
  source: Source,
  keys: SourceKeys,
  cells: KeyCells[],
): Promise<void> {
  const { timeZone, dateOrder } = engine.settings;
  const common = { _arrival: 0, _ingested_at: new Date().toISOString(), _reading: readingOf({ timeZone, dateOrder }) };
  const rows = cells.map((each, i) => ({ ...each, ...common, _source_row: i, _stated: statedList(Object.keys(each)) }));
  await session.defineTable(`bronze.${source.name}`, rowsSql(bronzeColumns(source), rows));
  await session.defineTable(
    'typed',
    await typedSourceSql(engine, session, source.name, `from bronze.${identifier(source.name)}`),
  );
  for (const [i, typed] of (
    await session.rows(`select ${identifiers(source.key ?? [])} from typed order by _source_row`)
  ).entries()) {
    const unread = Object.entries(cells[i] ?? {}).find(([name, text]) => text !== null && typed[name] === null);
    if (unread) throw new UsageError(`"${unread[1]}" cannot be read as ${unread[0]} of ${source.name}.`);
  }
  for (const layer of ['source', 'received']) await session.defineView(`${layer}.${source.name}`, 'from typed');
  await keys.bindOtherInputs(session);
  await session.defineTable(
    'asked',
    `select ${identifiers(keys.columns)}, _source_row as _position from (${keys.model.sql})`,
  );
}

/** The keys that the table holds and that match one of these, each as a JSON object that reads the same under any settings. */
export async function findKeys(engine: Engine, source: Source, written: readonly WrittenKey[]): Promise<string[]> {
  const cells = written.map((each) => parseKey(source, each));
  const keys = new SourceKeys(engine, source.name);
  const key = source.key ?? [];
  const inTable = (name: string): string => keys.columnFor(name) ?? name;
  const [table, bronze] = [
    await latestFileSet(engine, keys.model.name),
    await latestFileSet(engine, `bronze.${source.name}`),
  ];
  const shapes = [...new Set(cells.map((each) => Object.keys(each).sort().join()))].map((names) => names.split(','));

  return engine.lake.database.withSession(async (session) => {
    await defineAsked(engine, session, source, keys, cells);
    const matches = shapes.map((names) => {
      const positions = cells.flatMap((each, i) => (Object.keys(each).sort().join() === names.join() ? [i] : []));
      const same = names
        .map(inTable)
        .map((name) => `searched.${identifier(name)} is not distinct from wanted.${identifier(name)}`);
      return `select _position, ${ROW_ID} from searched join wanted on ${same.join(' and ')} where _position in (${positions.join(', ')})`;
    });
    const alwaysNamed = key.filter((name) => cells.every((each) => name in each)).map(inTable);
    const files = await narrowDown(
      session,
      table,
      alwaysNamed.map((name) => [name, identifier(name)]),
      'asked',
    );
    await searchFiles(engine, session, {
      into: 'matched',
      fileSet: { ...table, files },
      wantedSql: 'from asked',
      sql: matches.join(' union all '),
    });
    const found = await session.values<number>('select distinct _position from matched');
    const unknown = written.filter((_key, i) => !found.includes(i)).map(keyText);
    if (unknown.length > 0)
      throw new UsageError(`${source.name} has no row with the key ${unknown.join(' or ')}. Nothing was changed.`);

    await searchFiles(engine, session, {
      into: 'texts',
      fileSet: { ...bronze, files: await narrowDown(session, bronze, unaliased('_arrival'), 'matched') },
      wantedSql: `select ${ROW_ID} from matched`,
      sql: `from searched semi join wanted using (${ROW_ID})`,
    });
    const fields = key.map((name) => `${literal(name)}, ${identifier(name)}`);
    const typed = await typedSourceSql(engine, session, source.name, 'from texts');
    return session.values<string>(
      `select distinct json_object(${fields.join(', ')})::varchar from (${typed}) order by 1`,
    );
  });
}
