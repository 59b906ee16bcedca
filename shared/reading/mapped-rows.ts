import type { SourceColumn } from '../catalog/sources/source.js';
import { isStatedSql } from '../catalog/sources/bronze.js';
import { identifier, literal } from '../lake/sql/text.js';
import { resultText, type Expression } from './mapping/expression.js';
import type { SourceMapping } from './source-mapping.js';
import { FAILED, isDamagedId, isIdentifier, isNullId } from './values/keys.js';
import { isNullWord, textSql } from './values/sql-parts.js';
import { booleanFrom, replacedValue } from './values/typed-value.js';

/** Rows as a format gives them, with `_source_row`, `_malformed` and `_stated` among their `columns`. */
export interface SplitRows {
  sql: string;
  columns: readonly string[];
  /** A malformed row that passes `where` must fail the query, so that it is read again with its own text. */
  isBulk?: boolean;
}

/** Our columns go by names that no trimmed header has, so an expression sees the row and nothing else. */
const hidden = (name: string): string => identifier(`\t${name}`);

/** Outside a CASE, DuckDB may lift a repeated part of the expression out of TRY, where it would fail the query. */
const attempt = (when: string, sql: string): string => `case when ${when} then try(${sql}) end`;

/**
 * An id that only wraps a lost one, as a prefix does, is as lost: `EU-#N/A` would join unrelated rows. Among several
 * parts, one may well have no value.
 */
function unmaskedId(result: string, { headers }: Expression): string {
  const branches = headers.map(identifier).map((part) => {
    const isLost = headers.length === 1 ? `(${isDamagedId(part)} or ${isNullId(part)})` : isDamagedId(part);
    return `when if(${isLost}, contains(lower(${result}), lower(${part})), false) then ${part}`;
  });
  return branches.length > 0 ? `case ${branches.join(' ')} else ${result} end` : result;
}

function withExpressions({ sql, columns }: SplitRows, mapping: SourceMapping, zone: string | undefined): string {
  const { inputs, where, expressions, source } = mapping;
  const named = inputs.map(
    ({ slot, pattern }) =>
      `${columns.includes(slot) ? textSql(slot) : 'null::varchar'} as ${identifier(pattern.written)}`,
  );
  const own = columns.filter((name) => !inputs.some(({ slot }) => slot === name));
  // A line that could not be split states nothing, and there is nothing to test.
  const hasFields = `${hidden('_stated')} <> ','`;
  const passes = where ? `${attempt(hasFields, `(${where.sql}\n)`)} is true or not ${hasFields}` : 'true';
  const computed = source.columns.flatMap((column) => {
    const expression = expressions.get(column.name);
    if (!expression) return [];
    const { name } = column;
    const result = isIdentifier(source, column) ? unmaskedId(hidden(name), expression) : hidden(name);
    return [{ name, text: resultText(expression, column, zone), result }];
  });
  const isWanted = `${hidden('_passes')} and ${hidden('_malformed')} is null`;
  const results = computed.map(({ name, text }) => `${attempt(isWanted, `coalesce(${text}, '')`)} as ${hidden(name)}`);
  return `select ${[
    ...[...own, '_passes'].map((name) => `${hidden(name)} as ${identifier(name)}`),
    ...computed.map(
      ({ name, result }) =>
        `if(${isWanted}, nullif(coalesce(${result}, ${literal(FAILED)}), ''), null) as ${identifier(name)}`,
    ),
  ].join(', ')}
    from (select ${['*', ...results].join(', ')} from (select *, ${passes} as ${hidden('_passes')}
      from (select ${[...named, ...own.map((name) => `${identifier(name)} as ${hidden(name)}`)].join(', ')} from (${sql}))))`;
}

/** True for a line without the value that its source is about. A deletion needs none. */
function lacksItsValue(mapping: SourceMapping, has: (column: string) => boolean): string[] {
  const isEmpty = ({ name }: SourceColumn): string => {
    const text = replacedValue(identifier(name), mapping.rules.values[name]);
    const deletes = has('is_deleted') ? `(${booleanFrom('is_deleted')}) is true` : 'false';
    return `(_malformed is null and ${isStatedSql(name)} and coalesce(${isNullWord(text)}, true) and not ${deletes})`;
  };
  return mapping.source.columns.filter(({ name, filterEmpty }) => filterEmpty && has(name)).map(isEmpty);
}

/** Adds the columns that expressions give, and `_left_out`. A `values` or a unit applies later, when rows are typed. */
export function mappedRows(rows: SplitRows, mapping: SourceMapping, zone: string | undefined): SplitRows {
  const hasExpressions = mapping.allExpressions.length > 0;
  const columns = [...rows.columns, ...mapping.expressions.keys()];
  const filters = [
    ...(mapping.where ? ['not _passes'] : []),
    ...lacksItsValue(mapping, (name) => columns.includes(name)),
  ];
  const irregular = rows.isBulk && mapping.where ? `when _malformed is not null then error('irregular row')` : '';
  const leftOut = filters.length > 0 ? `case when ${filters.join(' or ')} then 'filtered' ${irregular} end` : 'null';
  return {
    columns,
    sql: `select *, ${leftOut} as _left_out from (${hasExpressions ? withExpressions(rows, mapping, zone) : rows.sql})`,
  };
}
