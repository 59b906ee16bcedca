import type { Source, SourceColumn } from '../catalog/sources/source.js';
import type { Mapping } from '../catalog/sources/mapping.js';
import type { Session } from '../lake/sql/session.js';
import { identifier, identifiers, literal } from '../lake/sql/text.js';
import { typedRowsSql } from './typed-rows.js';

type Rule = NonNullable<Mapping['combine']>[string];

/** A query over this many lines fits in memory. */
const LINES_PER_PASS = 300_000;

/** Stands for an amount that is made of lines in different currencies. No typed column reads it. */
export const MIXED_CURRENCIES = '#CURRENCIES!';

/** SQL for `text` on the line whose `value` a rule picks. */
function picked(text: string, value: string, rule: Rule = 'last'): string {
  const by = rule === 'min' || rule === 'max' ? value : 'lines._source_row';
  return `${rule === 'min' || rule === 'first' ? 'arg_min' : 'arg_max'}(${text}, ${by}) filter (${value} is not null)`;
}

/** The text that stands for the lines' values. A sum is written so that either decimal mark reads it alike. */
function combinedText({ name }: SourceColumn, rule: Rule = 'last'): string {
  const [value, text] = [`typed.${identifier(name)}`, `coalesce(lines.${identifier(name)}, '')`];
  if (rule === 'sum') return String.raw`regexp_replace(round(sum(${value}), 9)::varchar, '(\.\d{3})$', '\10')`;
  return picked(text, value, rule);
}

/** True where an amount would be taken from a line in another currency than the combined row's. */
function mixesCurrencies({ name }: SourceColumn, rules: Record<string, Rule>): string {
  const [value, currency, rule = 'last'] = [`typed.${identifier(name)}`, 'upper(typed.currency)', rules[name]];
  const used =
    rule === 'first' || rule === 'last'
      ? `[${picked(currency, value, rule)}]`
      : `list(${currency}) filter (${value} is not null)`;
  return `list_unique(list_append(${used}, ${picked(currency, currency, rules.currency)})) > 1`;
}

/**
 * Queries for the amendments that make one row of the lines that share a key. The last line stands for them all, with
 * what the others add to it in `_amended`.
 */
export async function combinedLines(
  session: Session,
  source: Source,
  rules: Record<string, Rule>,
  bronze: { sql: string; rows: number; filled: string[] },
): Promise<string[]> {
  const key = source.key ?? [];
  // A sum stays in the file's unit, as the rest of its row does.
  const asWritten = { ...source, columns: source.columns.map((column) => ({ ...column, unit: undefined })) };
  const typed = await typedRowsSql(session, asWritten, bronze.sql);
  // A key that is required, or that was there and is lost, must not gather strangers.
  const hasKey = source.columns
    .filter(({ name }) => key.includes(name))
    .map(
      ({ name, required }) =>
        `(typed.${identifier(name)} is not null${required === 'value' ? '' : ` or lines.${identifier(name)} is null`})`,
    );
  const columns = source.columns.filter(({ name }) => !key.includes(name) && bronze.filled.includes(name));
  const changes = columns.map(
    ({ name }, i) => `${literal(name)}, if(value_${i} is distinct from own_${i}, value_${i}, null)`,
  );
  const hasCurrency = columns.some(({ name, type }) => name === 'currency' && type === 'text');
  const valueOf = (column: SourceColumn): string => {
    const text = combinedText(column, rules[column.name]);
    if (!hasCurrency || column.type !== 'money') return text;
    return `if(${mixesCurrencies(column, rules)}, ${literal(MIXED_CURRENCIES)}, ${text})`;
  };
  const values = columns.map(
    (column, i) =>
      `${valueOf(column)} as value_${i}, arg_max_null(lines.${identifier(column.name)}, lines._source_row) as own_${i}`,
  );
  const typedKey = key.map((name) => `typed.${identifier(name)}`).join(', ');
  const passes = Math.ceil(bronze.rows / LINES_PER_PASS);
  return Array.from(
    { length: passes },
    (_, pass) => `
    with typed as (
      from (${typed}) where _left_out is null and hash(${identifiers(key)}) % ${passes} = ${pass}
      qualify count(*) over (partition by _arrival, ${identifiers(key)}) > 1
    ), groups as (
      select ${['lines._arrival', 'list(lines._source_row) as rows', 'max(lines._source_row) as kept', 'list(distinct lines._stated) as stated', ...values].join(', ')}
      from (${bronze.sql}) as lines join typed using (_arrival, _source_row)
      where ${['lines._malformed is null', ...hasKey].join(' and ')}
      group by lines._arrival, ${typedKey}
    )
    select _arrival, _source_row, if(_source_row = kept, null, 'combined') as _left_out,
      if(_source_row = kept, amended, null) as _amended, if(_source_row = kept, all_stated, null) as _stated
    from (
      select _arrival, kept, unnest(rows) as _source_row,
        nullif(json_merge_patch('{}', json_object(${changes.join(', ')}))::varchar, '{}') as amended,
        if(len(stated) > 1, ',' || array_to_string(list_sort(list_distinct(string_split(array_to_string(stated, ''), ',')))[2:], ',') || ',', null) as all_stated
      from groups
    )`,
  );
}
