import { isStatedSql } from '../catalog/sources/bronze.js';
import type { Source, SourceColumn } from '../catalog/sources/source.js';
import type { Session } from '../lake/sql/session.js';
import { identifier, literal } from '../lake/sql/text.js';
import type { Conventions } from './conventions.js';
import { isNullWord } from './values/sql-parts.js';
import { replacedValue, typedValue } from './values/typed-value.js';

const CARRIED = '_source_file, _source_row, _arrival, _file_date, _ingested_at, _stated, _left_out, _mode';

/** SQL that differs with a row's `_reading`. Where no row departs from the default, it is just the default. */
function byReading(readings: readonly string[], sqlFor: (conventions: Conventions) => string): string {
  const usual = sqlFor({});
  const branches = readings
    .map((reading) => ({ reading, sql: sqlFor(JSON.parse(reading) as Conventions) }))
    .filter(({ sql }) => sql !== usual)
    .map(({ reading, sql }) => `when _reading = ${literal(reading)} then ${sql}`);
  return branches.length === 0 ? usual : `(case ${branches.join(' ')} else ${usual} end)`;
}

const written = (column: string): string => identifier(`_written_${column}`);

function typedColumn({ name, type }: SourceColumn, readings: readonly string[]): string {
  const zone = byReading(readings, ({ timeZone }) => literal(timeZone ?? 'UTC'));
  const value = typedValue(written(name), type, {
    usesComma: byReading(readings, ({ commaColumns }) => String(commaColumns?.includes(name) ?? false)),
    dayFirst: byReading(readings, ({ dateOrder }) => String(dateOrder !== 'MDY')),
    zone: zone === literal('UTC') ? undefined : zone,
  });
  return `${value} as ${identifier(name)}`;
}

function isUnreadable(column: string): string {
  return `case when ${identifier(column)} is not null or ${written(column)} is null then false
    else not ${isNullWord(written(column))} end`;
}

/** The reason and detail of a row's rejection, which is for its first fault. */
function rejection({ columns, key }: Source): string {
  const deletes = columns.some(({ name, type }) => name === 'is_deleted' && type === 'boolean')
    ? 'is_deleted is true'
    : 'false';
  // An update or a deletion needs no more than its key.
  const isNeeded = (name: string): string =>
    !key || key.includes(name)
      ? 'true'
      : `not (${deletes}) and (_mode is distinct from 'update' or ${isStatedSql(name)})`;
  const faults = columns
    .filter(({ required }) => required === 'value')
    .map(({ name, type }) => {
      const unreadable = type === 'text' ? 'false' : `not coalesce(${isNullWord(written(name))}, true)`;
      const when = `when ${identifier(name)} is null and ${isNeeded(name)} then if(${unreadable}`;
      const kind =
        { boolean: 'yes or no', instant: 'a time', integer: 'a whole number', date: 'a date' }[type as string] ??
        'a number';
      return {
        reason: `${when}, 'SCHEMA_VALIDATION_FAILED', 'NULL_CRITICAL_FIELD')`,
        detail: `${when}, ${literal(`${name} is not ${kind}: `)} || left(${written(name)}, 100), ${literal(`${name} is empty`)})`,
      };
    });
  return `case when _left_out is not null then null when _malformed is not null then split_part(_malformed, ': ', 1)
      ${faults.map(({ reason }) => reason).join('\n')} end as _reject_reason,
    case when _left_out is not null then null when _malformed is not null then _malformed[strpos(_malformed, ': ') + 2:]
      ${faults.map(({ detail }) => detail).join('\n')} end as _reject_detail`;
}

/**
 * Bronze rows with each contract column typed, `_unreadable_<column>` for those that are not text, their provenance,
 * and `_reject_reason` and `_reject_detail`. The SQL is fitted to the conventions that occur in `bronzeSql` now,
 * unless the caller knows that every row has the defaults.
 */
export async function typedRowsSql(
  session: Session,
  source: Source,
  bronzeSql: string,
  isAllDefault = false,
): Promise<string> {
  const readings = isAllDefault
    ? []
    : await session.values<string>(
        `select distinct _reading from (${bronzeSql}\n) where _reading is not null order by 1`,
      );
  const texts = source.columns.map(({ name, implicit }) => {
    // Rows from before `_stated` hold under such a name an unknown column, which nothing checked.
    const text = implicit ? `if(_stated is null, null, ${identifier(name)})` : identifier(name);
    return `${byReading(readings, ({ values }) => replacedValue(text, values?.[name]))} as ${written(name)}`;
  });
  const flags = source.columns
    .filter(({ type }) => type !== 'text')
    .map(({ name }) => `${isUnreadable(name)} as ${identifier(`_unreadable_${name}`)}`);
  return `select ${[...source.columns.map(({ name }) => identifier(name)), ...flags].join(', ')}, ${CARRIED}, ${rejection(source)}
    from (select *, ${source.columns.map((column) => typedColumn(column, readings)).join(',\n')}
      from (select ${texts.join(', ')}, ${CARRIED}, _reading, _malformed from (${bronzeSql}\n)))`;
}
