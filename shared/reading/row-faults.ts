import { isStatedSql } from '../catalog/sources/bronze.js';
import type { Source, SourceColumn } from '../catalog/sources/source.js';
import { identifier, literal } from '../lake/sql/text.js';
import { isInFuture, isOpenEnded } from './values/believed-dates.js';
import { FAILED, isIdentifier, isSheetError, isShortened } from './values/keys.js';
import { isNullWord, trimmed } from './values/sql-parts.js';
import { isTemporal } from './values/typed-value.js';

/** A column's text, after a mapping's `values`. */
export const written = (column: string): string => identifier(`_written_${column}`);

/** A date or instant as it reads, whether or not it is believed. */
export const parsed = (column: string): string => identifier(`_parsed_${column}`);

/** All three are SQL. */
interface Fault {
  when: string;
  reason: string;
  detail: string;
}

const KINDS: Record<string, string> = {
  boolean: 'yes or no',
  instant: 'a time',
  integer: 'a whole number',
  date: 'a date',
};

const quoting = (words: string, column: string): string =>
  `${literal(`${column} ${words}: `)} || left(${trimmed(written(column))}, 100)`;

export function isUnreadable({ name, type, required }: SourceColumn): string {
  const isOpen = isTemporal(type) && required !== 'value' ? `${isOpenEnded(parsed(name))} is true` : 'false';
  return `case when ${identifier(name)} is not null or ${written(name)} is null or ${isOpen} then false
    else not ${isNullWord(written(name))} end`;
}

/** Why a column has no value, as a reason and a detail for each cause. The last always applies. */
function causesOfNull(source: Source, column: SourceColumn): Fault[] {
  const { name, type } = column;
  const text = written(name);
  const [unfit, absent] = ["'SCHEMA_VALIDATION_FAILED'", "'NULL_CRITICAL_FIELD'"];
  const isId = isIdentifier(source, column);
  const shortened = `${quoting('was shortened by a spreadsheet', name)} || '. Export it again, with that column as text'`;
  const unbelieved = 'lies outside limits.earliestDate and limits.yearsAhead';
  return [
    {
      when: `${text} = ${literal(FAILED)}`,
      reason: unfit,
      detail: literal(`${name}: the mapping's expression fails on this row`),
    },
    isId && { when: isShortened(text), reason: unfit, detail: shortened },
    isId && { when: isSheetError(text), reason: absent, detail: quoting("is a spreadsheet's error", name) },
    isTemporal(type) && { when: `${parsed(name)} is not null`, reason: unfit, detail: quoting(unbelieved, name) },
    type === 'text'
      ? { when: `${trimmed(text)} <> ''`, reason: absent, detail: quoting('is a word for no value', name) }
      : {
          when: `not ${isNullWord(text)}`,
          reason: unfit,
          detail: quoting(`is not ${KINDS[type] ?? 'a number'}`, name),
        },
    { when: 'true', reason: absent, detail: literal(`${name} is empty`) },
  ].filter((fault) => fault !== false);
}

function firstOf(faults: readonly Fault[], part: 'reason' | 'detail'): string {
  return `case ${faults.map((fault) => `when ${fault.when} then ${fault[part]}`).join('\n')} end`;
}

function missingValues(source: Source): Fault[] {
  const { columns, key } = source;
  const deletes = columns.some(({ name, type }) => name === 'is_deleted' && type === 'boolean')
    ? 'is_deleted is true'
    : 'false';
  // An update or a deletion needs no more than its key.
  const isNeeded = (name: string): string =>
    !key || key.includes(name)
      ? 'true'
      : `not (${deletes}) and (_mode is distinct from 'update' or ${isStatedSql(name)})`;
  // Part of a key may be empty, but one that was lost would put the row in another's place.
  const isLost = (column: SourceColumn): string =>
    column.type === 'text'
      ? `(${isShortened(written(column.name))} or ${isSheetError(written(column.name))})`
      : isUnreadable(column);
  return columns
    .filter(({ name, required }) => required === 'value' || key?.includes(name))
    .map((column) => {
      const causes = causesOfNull(source, column);
      const matters = column.required === 'value' ? isNeeded(column.name) : isLost(column);
      return {
        when: `${identifier(column.name)} is null and ${matters}`,
        reason: firstOf(causes, 'reason'),
        detail: firstOf(causes, 'detail'),
      };
    });
}

function futureUpdate({ columns }: Source): Fault[] {
  return columns
    .filter(({ name, type }) => name === 'updated_at' && isTemporal(type))
    .map(({ name }) => ({
      when: isInFuture(parsed(name), '_ingested_at'),
      reason: "'BUSINESS_RULE_VIOLATION'",
      detail: quoting('is more than a day after its file arrived, and would outrank every true update', name),
    }));
}

/** `_reject_reason` and `_reject_detail`, which are for a row's first fault. */
export function rejection(source: Source): string {
  const faults = [
    { when: '_left_out is not null', reason: 'null', detail: 'null' },
    {
      when: '_malformed is not null',
      reason: "split_part(_malformed, ': ', 1)",
      detail: "_malformed[strpos(_malformed, ': ') + 2:]",
    },
    ...futureUpdate(source),
    ...missingValues(source),
  ];
  return `${firstOf(faults, 'reason')} as _reject_reason, ${firstOf(faults, 'detail')} as _reject_detail`;
}
