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

/** Each has a cheap branch for plain values, and a thorough one for the rest. */
function branches(
  value: string,
  type: Exclude<ValueType, 'text'>,
  { usesComma, dayFirst, zone }: ConventionSql,
): string {
  if (isNumeric(type)) {
    return `when ${isPlainNumber(value, type)} and not (${usesComma} and contains(${value}, '.')) then ${castNumber(value, type)}
      else ${bind('readings', numberReadings(value), numberFrom('readings', type, usesComma))}`;
  }
  if (type === 'boolean')
    return `when ${isPlainBoolean(value)} then ${isOneOf(value, ['Y', 'true', '1'])} else ${booleanFrom(value)}`;
  if (type === 'date') {
    return `when ${isIsoDay(value)} then try_cast(${value} as date)
      when ${isIsoTime(value, 'any')} then try_cast(${value}[:10] as date)
      else ${bind('parts', timeParts(value), dateFrom('parts', dayFirst))}`;
  }
  return `when ${isIsoTime(value, zone === undefined ? 'utc' : 'none')} or ${isIsoDay(value)}
      then ${inZone(`try_cast(${value} as timestamp)`, zone)}
    when ${isIsoTime(value, 'offset')} then try_cast(${value} as timestamptz)
    else ${bind('parts', timeParts(value), instantFrom('parts', dayFirst, zone))}`;
}

/** SQL that reads a text column as its type. It gives null for what it cannot read, and never fails. */
export function typedValue(value: string, type: ValueType, conventions: ConventionSql): string {
  if (type === 'text') return textSql(value);
  return `case when ${value} is null then null ${branches(value, type, conventions)} end`;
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
