import type { DateLimits } from '../catalog/settings/date-limits.js';
import type { FileRules } from '../catalog/settings/reading.js';
import type { Source, SourceColumn } from '../catalog/sources/source.js';
import type { Session } from '../lake/sql/session.js';
import { identifier, literal } from '../lake/sql/text.js';
import { believedSpan, isBelieved, isInBelievedYear, isOpenEnded } from './values/believed-dates.js';
import { FAILED, isDamagedId, isIdentifier } from './values/keys.js';
import { currencySign, isUnambiguousNumber, numberFrom, numberReadings } from './values/numbers.js';
import { isNullWord } from './values/sql-parts.js';
import { dateFrom, hasZone, instantFrom, isIsoDay, isIsoTime, needsOrder, timeParts } from './values/times.js';
import { booleanFrom, isNumeric, isPlainBoolean, isTemporal, replacedValue } from './values/typed-value.js';

/** Values of one kind in a column, with the first of them. */
export interface Sighting {
  count: number;
  row: number;
  value: string;
}

/**
 * What a value says about its file. A column has two conventions to choose from: the `first` is a decimal point or
 * day-first dates, the `second` a decimal comma or month-first dates.
 *
 * - `first`, `second`: only that convention reads it.
 * - `ambiguous`: the two read it differently. `ambiguousFirst` and `ambiguousSecond` are the same, where just that
 *   convention gives a value of the column's type, such as an integer.
 * - `unreadable`: neither reads it. `unfitFirst` and `unfitSecond` show their convention, yet do not fit the type.
 * - `zoneless`, counted besides: a time without an offset.
 * - `day …`, counted besides in a running column: the three numbers of a date, as written.
 * - `sign …`, counted besides: an amount of money with that currency sign.
 * - `mixed`: a combined row whose lines are in different currencies.
 */
export type Kind =
  | 'first'
  | 'second'
  | 'ambiguous'
  | 'ambiguousFirst'
  | 'ambiguousSecond'
  | 'unreadable'
  | 'unfitFirst'
  | 'unfitSecond'
  | 'zoneless'
  | 'mixed'
  | `day ${string}`
  | `sign ${string}`;

export interface Finding extends Sighting {
  arrival: number;
  column: string;
  kind: Kind;
}

export interface EvidenceRequest {
  source: Source;
  values: FileRules['values'];
  wantsZone: boolean;
  /** The columns that an expression gives, and so may have failed to. */
  computed: readonly string[];
  limits: DateLimits;
  /** Of the file that came first. */
  firstArrival: string;
}

/** True for a value that is readable and needs no closer look. */
function isPlain(value: string, column: SourceColumn, { source, limits, firstArrival }: EvidenceRequest): string {
  const { type } = column;
  if (type === 'text')
    return isIdentifier(source, column) ? `not ${isDamagedId(value)}` : `${value} <> ${literal(FAILED)}`;
  if (isNumeric(type)) return isUnambiguousNumber(value, type);
  if (type === 'boolean') return isPlainBoolean(value);
  return `case when not ${isInBelievedYear(value, limits, firstArrival)} then false
    when ${isIsoDay(value)} then try_cast(${value} as date) is not null
    when ${isIsoTime(value, 'any')} then try_cast(${value} as timestamp) is not null else false end`;
}

/** A query over `odd(value, …)` that adds `kinds`, a list. */
function classified(type: SourceColumn['type'], limits: DateLimits): string {
  if (type === 'text') return `select *, ['unreadable'] as kinds from odd`;
  const unreadable = `if(${isNullWord('value')}, null, 'unreadable')`;
  if (isNumeric(type)) {
    return `select *, [case when r.point is null and r.comma is null then ${unreadable}
        when r.point <> r.comma then case when a and b then 'ambiguous' when a then 'ambiguousFirst'
          when b then 'ambiguousSecond' else 'unreadable' end
        when r.comma is null then if(a, 'first', 'unfitFirst') when r.point is null then if(a, 'second', 'unfitSecond')
        when not a then 'unreadable' end, ${type === 'money' ? `if(a or b, 'sign ' || ${currencySign('value')}, null)` : 'null'}] as kinds
      from (select *, ${numberFrom('r', type, 'false')} is not null as a, ${numberFrom('r', type, 'true')} is not null as b
        from (select *, ${numberReadings('value')} as r from odd))`;
  }
  if (type === 'boolean')
    return `select *, [if((${booleanFrom('value')}) is null, ${unreadable}, null)] as kinds from odd`;
  const read = (dayFirst: string): string =>
    type === 'date' ? dateFrom('r', dayFirst) : instantFrom('r', dayFirst, undefined);
  const isUnfit = (time: string): string =>
    `(${isBelieved(time, believedSpan(limits, '_ingested_at'))} or ${isOpenEnded(time)}) is not true`;
  return `select *, [case when ${isUnfit('a')} and ${isUnfit('b')} then ${unreadable} when not ${needsOrder('r')} then null
      when b is null then 'first' when a is null then 'second' when a <> b then 'ambiguous' end,
      if(${type === 'instant'} and coalesce(a, b) is not null and not ${hasZone('r')}, 'zoneless', null),
      if(running and ${needsOrder('r')}, concat_ws('/', 'day ' || r.a, r.b, r.c), null)] as kinds
    from (select *, ${read('true')} as a, ${read('false')} as b from (select *, ${timeParts('value')} as r from odd))`;
}

function closerLook(
  rowsSql: string,
  type: SourceColumn['type'],
  columns: readonly SourceColumn[],
  request: EvidenceRequest,
): string {
  const odd = columns.map((column) => {
    const value = identifier(column.name);
    return `select _arrival, _ingested_at, ${literal(column.name)} as name, ${column.running ?? false} as running, ${value} as value, count(*) as times, min(_source_row) as first_row
      from (${rowsSql}) where ${value} is not null and not (${isPlain(value, column, request)}) group by all`;
  });
  return `with odd as (${odd.join(' union all ')})
    select _arrival as arrival, name as "column", kind, sum(times) as count, min(first_row) as row,
      arg_min(left(value, 60), first_row) as value
    from (select *, unnest(kinds) as kind from (${classified(type, request.limits)})) where kind is not null group by all`;
}

/**
 * Looks through bronze rows for what settles their files' conventions, and for unreadable values. One cheap pass
 * clears the plain values; only a column with others is read again, and each distinct one of those parsed once.
 */
export async function gatherEvidence(
  session: Session,
  bronzeSql: string,
  request: EvidenceRequest,
): Promise<Finding[]> {
  const { source, values, wantsZone, computed } = request;
  // A damaged id that a row needs rejects the row. Any other becomes null, and is counted here.
  const columns = source.columns.filter(
    (column) =>
      column.type !== 'text' ||
      (isIdentifier(source, column) ? column.required !== 'value' : computed.includes(column.name)),
  );
  if (columns.length === 0) return [];
  const replaced = columns.map(({ name }) => `${replacedValue(identifier(name), values[name])} as ${identifier(name)}`);
  const rowsSql = `select _arrival, _ingested_at, _source_row, ${replaced.join(', ')} from (${bronzeSql})`;

  const tallies = columns.flatMap((column, i) => {
    const value = identifier(column.name);
    const zoneless = column.type === 'instant' && wantsZone && `${isIsoTime(value, 'none')} or ${isIsoDay(value)}`;
    const telling = isNumeric(column.type) ? `plain${i} and contains(${value}, '.')` : zoneless || 'false';
    return [`count_if(${value} is not null and not plain${i}) as odd${i}`, `count_if(${telling}) as telling${i}`];
  });
  const plain = columns.map((column, i) => `${isPlain(identifier(column.name), column, request)} as plain${i}`);
  const files = await session.rows<Record<string, number | null>>(
    `select _arrival, ${tallies.join(', ')} from (select *, ${plain.join(', ')} from (${rowsSql})) group by _arrival`,
  );

  const findings = files.flatMap((file) =>
    columns.flatMap(({ name, type }, i): Finding[] => {
      const count = file[`telling${i}`];
      const kind = isTemporal(type) ? 'zoneless' : 'first';
      return count ? [{ arrival: Number(file._arrival), column: name, kind, count, row: Infinity, value: '' }] : [];
    }),
  );
  const oddColumns = columns.filter((_, i) => files.some((file) => file[`odd${i}`]));
  for (const type of new Set(oddColumns.map((column) => column.type))) {
    const sql = closerLook(
      rowsSql,
      type,
      oddColumns.filter((column) => column.type === type),
      request,
    );
    findings.push(...(await session.rows<Finding>(sql)));
  }
  return findings;
}
