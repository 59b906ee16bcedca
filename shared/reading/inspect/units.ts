import type { ColumnForm } from '../../catalog/sources/mapping.js';
import { convertedSql, unitsLike, type Unit } from '../../catalog/sources/units.js';
import { literal } from '../../lake/sql/text.js';
import { quoteAll } from '../headers.js';
import type { Field } from './field.js';
import { escapeRegex } from './guess.js';
import { wordsOf } from './words.js';

/** After the `|` stand spellings that may also mean another unit. */
const SPELLINGS: Record<Unit, string> = {
  kg: 'kg kgs kgm kilo kilos kilogram kilograms kilogramm k 千克 公斤 кг',
  g: 'g gm gms gr gram grams gramm gramas 克',
  t: 'tonne tonnes tonnen toneladas mt | t ton tons',
  lb: 'lb lbs lbr pound pounds l',
  oz: 'oz ounce ounces',
  km: 'km kms kmt kilometer kilometers kilometre kilometres',
  m: 'meter meters metre metres | m',
  mi: 'mi mile miles',
  C: 'c degc celsius centigrade',
  F: 'f degf fahrenheit',
  K: 'kelvin | k',
  l: 'l litre litres liter liters',
  us_gal: '| gal gallon gallons',
  imp_gal: '',
  'km/h': 'kmh kph kmph',
  mph: 'mph',
};

export const UNIT_WORDS = ['deg', 'degree', ...Object.values(SPELLINGS).flatMap((all) => all.split(/[ |]+/))];
const NAMES_A_UNIT = wordsOf('unit uom measure einheit unidad unite unidade');

interface Named {
  unit: Unit;
  isPlain: boolean;
}

/** The unit of this quantity that some text names. */
function unitIn(text: string, like: Unit): Named | undefined {
  const words = wordsOf(text);
  const named = (isPlain: boolean): Named[] =>
    unitsLike(like)
      .filter((unit) => wordsOf(SPELLINGS[unit].split('|')[isPlain ? 0 : 1] ?? '').some((word) => words.includes(word)))
      .map((unit) => ({ unit, isPlain }));
  const [first, second] = [...named(true), ...named(false)];
  return first && { unit: first.unit, isPlain: first.isPlain && !second?.isPlain };
}

/** The unit in a value such as `12.5 kg`, as written. */
export function measureIn(text: string): string | undefined {
  const unit = /^[-+]?[\d.,]+ ?[°º]? ?(\p{L}+)\.?$/u.exec(text.normalize('NFKC'))?.[1]?.toLowerCase();
  return UNIT_WORDS.includes(unit ?? '-') ? unit : undefined;
}

export interface Measured {
  form: ColumnForm;
  reason: string;
  doubts: string[];
}

function withUnit({ how: { form } }: Field, unit: Unit): ColumnForm {
  return (typeof form === 'string' ? { header: form, unit } : { ...form, unit }) as ColumnForm;
}

/** For a unit that each row states. One that is not known leaves the value out. */
function byRow(number: string, unit: string, seen: readonly string[], target: Unit): ColumnForm {
  const branches = unitsLike(target).flatMap((from) => {
    const spellings = new Set(
      seen.filter((text) => unitIn(text, target)?.unit === from).map((text) => text.toLowerCase()),
    );
    if (spellings.size === 0 && !unitIn(from, target)?.isPlain) return [];
    const value = from === target ? number : convertedSql(number, from, target);
    const list = [...spellings.add(from.toLowerCase())].map(literal).join(', ');
    return `when lower(${unit}) in (${list}) then ${value}`;
  });
  return { sql: `case ${branches.join(' ')} end` };
}

/** The nearest column that holds nothing but units of this quantity. */
function unitColumn(field: Field, fields: readonly Field[], target: Unit): Field | undefined {
  const at = fields.indexOf(field);
  const holdsUnits = (other: Field): boolean =>
    other.share((text) => text.length < 12 && !/\d/.test(text) && unitIn(text, target) !== undefined) > 0.9 &&
    (wordsOf(other.label).some((word) => NAMES_A_UNIT.includes(word)) || other === fields[at + 1]);
  const distance = (other: Field): number => Math.abs(fields.indexOf(other) - at - 0.5);
  return fields.filter((other) => other.how.sql && holdsUnits(other)).sort((a, b) => distance(a) - distance(b))[0];
}

/** Finds a measure's unit: in its values, its header, another column, or the lines above. */
export function measured(field: Field, fields: readonly Field[], above: readonly string[], target: Unit): Measured {
  const { form, sql, context = '' } = field.how;
  const unsure = (texts: readonly string[]): string[] => {
    const doubtful = texts.filter((text) => !unitIn(text, target)?.isPlain);
    return doubtful.length > 0 ? [`Check what ${quoteAll(doubtful, 3)} stands for.`] : [];
  };
  const inValues = [...new Set(field.distinct.flatMap((text) => measureIn(text) ?? []))];
  if (sql && field.share((text) => measureIn(text) !== undefined) > 0.5) {
    const number = `as_number(regexp_extract(${sql}, '^[-+0-9.,]+'))`;
    const byValue = byRow(number, `regexp_extract(${sql}, '[A-Za-z]+')`, inValues, target);
    return { form: byValue, reason: 'Each value names its unit.', doubts: unsure(inValues) };
  }
  // One letter names a unit only at the end, since it may also be an abbreviation.
  const named = unitIn(`${field.label.replace(/^\p{L}\b|\(LGR.*/u, '')} ${context}`, target);
  if (named) {
    const doubts = named.isPlain ? [] : [`Check that its unit is ${named.unit}.`];
    return {
      form: named.unit === target ? form : withUnit(field, named.unit),
      reason: `It is in ${named.unit}.`,
      doubts,
    };
  }
  const column = unitColumn(field, fields, target);
  if (sql && column?.how.sql) {
    const reason = `Its unit is in ${quoteAll([column.label])}.`;
    return {
      form: byRow(`as_number(${sql})`, column.how.sql, column.distinct, target),
      reason,
      doubts: unsure(column.distinct),
    };
  }
  const says = new RegExp(`unit|°|${escapeRegex(field.label)}`, 'i');
  const stated = above
    .filter((line) => says.test(line))
    .flatMap((line) => unitIn(line.replace(/^[^:=,;\t]*/, ''), target) ?? []);
  const [first] = stated;
  if (first) {
    const doubts = stated.every(({ unit, isPlain }) => isPlain && unit === first.unit)
      ? []
      : ['They name other units too.'];
    return { form: withUnit(field, first.unit), reason: `The lines above the header say ${first.unit}.`, doubts };
  }
  const others = unitsLike(target).filter((unit) => unit !== target);
  return {
    form,
    reason: '',
    doubts: [
      `No unit is stated, so it is taken as ${target}. If it is ${others.join(', ').replace(/, (?=\w+$)/, ' or ')}, set its unit.`,
    ],
  };
}
