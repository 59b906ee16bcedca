import type { ValueType } from '../../catalog/sources/source.js';
import { plainWidth } from '../../lake/sql/plain-form.js';
import { literal } from '../../lake/sql/text.js';
import { castNumber, isPlainNumber, numberFrom, numberReadings, type NumberType } from './numbers.js';
import { bind, isOneOf, textSql, trimmed } from './sql-parts.js';
import { dateFrom, inZone, instantFrom, isIsoDay, isIsoTime, timeParts } from './times.js';

/** A row's conventions, each as SQL. */
export interface ConventionSql {
  usesComma: string;
  dayFirst: string;
  /** Undefined for UTC. */
  zone: string | undefined;
}

const YES = ['y', 'yes', 'true', 't', '1', '1.0'];
const NO = ['n', 'no', 'false', 'f', '0', '0.0'];

export function isNumeric(type: ValueType): type is NumberType {
  return type === 'integer' || type === 'number' || type === 'money';
}

export function isTemporal(type: ValueType): boolean {
  return type === 'date' || type === 'instant';
}

export function isPlainBoolean(value: string): string {
  return isOneOf(value, ['N', 'Y', 'false', 'true', '0', '1']);
}

export function booleanFrom(value: string): string {
  const words = [...YES, ...NO].map(literal).join(', ');
  return `list_position([${words}], lower(${trimmed(plainWidth(value))})) <= ${YES.length}`;
}

type Parsed = Exclude<ValueType, 'text'>;

/** The usual spellings, each as a condition and the value that follows. */
function cheapReadings(
  value: string,
  type: Parsed,
  { usesComma, zone }: ConventionSql,
): [when: string, then: string][] {
  if (isNumeric(type))
    return [
      [`${isPlainNumber(value, type)} and not (${usesComma} and contains(${value}, '.'))`, castNumber(value, type)],
    ];
  if (type === 'boolean') return [[isPlainBoolean(value), isOneOf(value, ['Y', 'true', '1'])]];
  if (type === 'date') {
    return [
      [isIsoDay(value), `try_cast(${value} as date)`],
      [isIsoTime(value, 'any'), `try_cast(${value}[:10] as date)`],
    ];
  }
  return [
    [
      `${isIsoTime(value, zone === undefined ? 'utc' : 'none')} or ${isIsoDay(value)}`,
      inZone(`try_cast(${value} as timestamp)`, zone),
    ],
    [isIsoTime(value, 'offset'), `try_cast(${value} as timestamptz)`],
  ];
}

function thoroughReading(value: string, type: Parsed, { usesComma, dayFirst, zone }: ConventionSql): string {
  if (isNumeric(type)) return bind('readings', numberReadings(value), numberFrom('readings', type, usesComma));
  if (type === 'boolean') return booleanFrom(value);
  return bind(
    'parts',
    timeParts(value),
    type === 'date' ? dateFrom('parts', dayFirst) : instantFrom('parts', dayFirst, zone),
  );
}

/** SQL for whether a value has one of the usual spellings. Null for no value. */
export function isPlainValue(value: string, type: ValueType, conventions: ConventionSql): string {
  return type === 'text'
    ? 'true'
    : cheapReadings(value, type, conventions)
        .map(([when]) => `(${when})`)
        .join(' or ');
}

/**
 * SQL that reads a text column as its type. It gives null for what it cannot read, and never fails. With `isAllPlain`
 * it knows only the usual spellings.
 */
export function typedValue(value: string, type: ValueType, conventions: ConventionSql, isAllPlain = false): string {
  if (type === 'text') return textSql(value);
  const cheap = cheapReadings(value, type, conventions).map(([when, then]) => `when ${when} then ${then}`);
  const rest = isAllPlain ? '' : `else ${thoroughReading(value, type, conventions)}`;
  return `case when ${value} is null then null ${cheap.join(' ')} ${rest} end`;
}

/** Applies a mapping's `values`, ignoring letter case and outer spaces. An exact match comes first. */
export function replacedValue(value: string, replacements: Record<string, string> | undefined): string {
  const pairs = Object.entries(replacements ?? {});
  if (pairs.length === 0) return value;
  const from = `[${pairs.map(([written]) => literal(written.trim())).join(', ')}]`;
  const to = `[${pairs.map(([, replacement]) => literal(replacement)).join(', ')}]`;
  const position = `coalesce(list_position(${from}, written),
    list_position(list_transform(${from}, lambda each: lower(each)), lower(written)))`;
  return `coalesce(${to}[${bind('written', `coalesce(${textSql(value)}, '')`, position)}], ${value})`;
}
