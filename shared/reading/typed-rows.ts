import { groupBy } from '../base/batches.js';
import { REJECT_COLUMNS } from '../catalog/models/keying.js';
import { PROVENANCE_COLUMNS } from '../catalog/sources/bronze.js';
import { SQL_TYPES, type Source, type SourceColumn } from '../catalog/sources/source.js';
import { convertedSql } from '../catalog/sources/units.js';
import { isEmptyIn } from '../lake/delta/scan.js';
import type { Session } from '../lake/sql/session.js';
import { emptyRelationSql, identifier, literal, type Column } from '../lake/sql/text.js';
import { contentsOf, type ColumnText, type Content, type KnownRows } from './column-contents.js';
import type { Conventions } from './conventions.js';
import { isUnreadable, parsed, rejection, written } from './row-faults.js';
import { believed, firstBelieved, isInFuture, lastBelieved } from './values/believed-dates.js';
import { FAILED, idValue, isIdentifier } from './values/keys.js';
import { statusSql } from './values/sql-parts.js';
import { isPlainValue, isTemporal, replacedValue, typedValue, type ConventionSql } from './values/typed-value.js';

const CARRIED_COLUMNS = '_source_file _source_row _arrival _file_date _ingested_at _stated _left_out _mode'
  .split(' ')
  .flatMap((name) => PROVENANCE_COLUMNS.filter((column) => column.name === name));
const CARRIED = CARRIED_COLUMNS.map(({ name }) => name).join(', ');
const STATUS = /(?:^|_)status$/;

/** SQL that differs with a row's `_reading`. Where no row departs from the default, it is just the default. */
function byReading(readings: readonly string[], sqlFor: (conventions: Conventions) => string): string {
  const usual = sqlFor({});
  const branches = [...groupBy(readings, (reading) => sqlFor(JSON.parse(reading) as Conventions))]
    .filter(([sql]) => sql !== usual)
    .map(([sql, alike]) => `when ${alike.map((reading) => `_reading = ${literal(reading)}`).join(' or ')} then ${sql}`);
  return branches.length === 0 ? usual : `(case ${branches.join(' ')} else ${usual} end)`;
}

/** A bronze row's text for a column, with what the other lines of its file add to it. */
export function amendedText(column: string, own = identifier(column)): string {
  return `coalesce(_amended ->> ${literal(`/${column}`)}, ${own})`;
}

function conventionsOf({ name }: SourceColumn, readings: readonly string[]): ConventionSql {
  const zone = byReading(readings, ({ timeZone }) => literal(timeZone ?? 'UTC'));
  return {
    usesComma: byReading(readings, ({ commaColumns }) => String(commaColumns?.includes(name) ?? false)),
    dayFirst: byReading(readings, ({ dateOrder }) => String(dateOrder !== 'MDY')),
    zone: zone === literal('UTC') ? undefined : zone,
  };
}

function withCentury(text: string, { running }: SourceColumn, readings: readonly string[]): string {
  const completed = String.raw`regexp_replace(${text}, '^\s*(\d\d\D)', '20\1')`;
  return byReading(readings, ({ yearFirst }) => (yearFirst && running ? completed : text));
}

function columnText(column: SourceColumn, readings: readonly string[]): ColumnText {
  const { name, type, implicit } = column;
  // Rows from before `_stated` hold under such a name an unknown column, which nothing checked.
  const own = implicit ? `if(_stated is null, null, ${identifier(name)})` : identifier(name);
  const text = byReading(readings, ({ values, isAmended }) =>
    replacedValue(isAmended ? amendedText(name, own) : own, values?.[name]),
  );
  const isPlain = (value: string): string =>
    isPlainValue(withCentury(value, column, readings), type, conventionsOf(column, readings));
  return { column, text, isAsStored: text === own, isPlain };
}

function typedColumn(source: Source, column: SourceColumn, readings: readonly string[], content?: Content): string {
  const { name, type, unit } = column;
  if (content === 'empty') return `null::${SQL_TYPES[type]} as ${isTemporal(type) ? parsed(name) : identifier(name)}`;
  const value = typedValue(
    withCentury(written(name), column, readings),
    type,
    conventionsOf(column, readings),
    content === 'plain',
  );
  if (isTemporal(type)) return `${value} as ${parsed(name)}`;
  if (isIdentifier(source, column)) return `${idValue(written(name), type, value)} as ${identifier(name)}`;
  const plain = type === 'text' && STATUS.test(name) ? statusSql(written(name)) : value;
  const converted = ({ units, failed }: Conventions): string => {
    const from = units?.[name];
    if (unit && from) return convertedSql(`(${plain})`, from, unit);
    return failed?.includes(name) ? `if(${written(name)} = ${literal(FAILED)}, null, ${plain})` : plain;
  };
  return `${byReading(readings, converted)} as ${identifier(name)}`;
}

function typedColumns({ columns }: Source): Column[] {
  return [
    ...columns.map(({ name, type }) => ({ name, type: SQL_TYPES[type] })),
    ...columns
      .filter(({ type }) => type !== 'text')
      .map(({ name }) => ({ name: `_unreadable_${name}`, type: 'BOOLEAN' })),
    ...CARRIED_COLUMNS,
    ...REJECT_COLUMNS.map((name) => ({ name, type: 'VARCHAR' })),
  ];
}

/**
 * Bronze rows with each contract column typed, `_unreadable_<column>` for those that are not text, their provenance,
 * and `_reject_reason` and `_reject_detail`. The SQL is fitted to the conventions that occur in `bronzeSql` now,
 * and to what is `known` of its values.
 */
export async function typedRowsSql(
  session: Session,
  source: Source,
  bronzeSql: string,
  known?: KnownRows,
): Promise<string> {
  if (known?.count === 0) return emptyRelationSql(typedColumns(source));
  const readings =
    known && isEmptyIn(known.files, '_reading')
      ? []
      : await session.values<string>(
          `select distinct _reading from (${bronzeSql}\n) where _reading is not null order by 1`,
        );
  const columns = source.columns.map((column) => columnText(column, readings));
  const contents = await contentsOf(session, bronzeSql, columns, known);
  const isEmpty = (column: SourceColumn): boolean => contents[source.columns.indexOf(column)] === 'empty';
  const texts = columns.map(
    ({ column, text }) => `${isEmpty(column) ? 'null::varchar' : text} as ${written(column.name)}`,
  );
  const first = byReading(readings, ({ dateLimits = {} }) => firstBelieved(dateLimits));
  const last = byReading(readings, ({ dateLimits = {} }) => lastBelieved(dateLimits, '_ingested_at'));
  const times = source.columns
    .filter(({ type }) => isTemporal(type))
    .map((column) => {
      const time = parsed(column.name);
      const value = isEmpty(column) ? time : believed(time, { first, arrival: 'epoch_us(_ingested_at)', last });
      return `${value} as ${identifier(column.name)}`;
    });
  const flags = source.columns
    .filter(({ type }) => type !== 'text')
    .map(
      (column) => `${isEmpty(column) ? 'false' : isUnreadable(column)} as ${identifier(`_unreadable_${column.name}`)}`,
    );
  // Bronze rows of the first release still hold a mistyped date from their file's name.
  const fileDate = `if(${isInFuture('_file_date', '_ingested_at')}, null, _file_date) as _file_date`;
  return `select ${[...source.columns.map(({ name }) => identifier(name)), ...flags].join(', ')}, ${CARRIED}, ${rejection(source)}
    from (select ${[`* replace (${fileDate})`, ...times].join(', ')}
      from (select *, ${source.columns.map((column, i) => typedColumn(source, column, readings, contents[i])).join(',\n')}
        from (select ${texts.join(', ')}, ${CARRIED}, _reading, _malformed from (${bronzeSql}\n))))`;
}
