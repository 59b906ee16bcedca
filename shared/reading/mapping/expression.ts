import { UsageError } from '../../base/errors.js';
import type { DateLimits } from '../../catalog/settings/date-limits.js';
import { FAIL_MACRO, compileExpression } from '../../catalog/settings/mapping-problems.js';
import type { SourceColumn } from '../../catalog/sources/source.js';
import type { Session } from '../../lake/sql/session.js';
import { foldCase, parseSelect, usageOf, type SyntaxNode } from '../../lake/sql/syntax-tree.js';
import { INSTANT, literal } from '../../lake/sql/text.js';
import { believed, believedSpan } from '../values/believed-dates.js';
import { bind } from '../values/sql-parts.js';
import { wallTime } from '../values/times.js';
import { typedValue } from '../values/typed-value.js';

/** A mapping's `sql` or `where`, checked. */
export interface Expression {
  sql: string;
  /** Of its result, as DuckDB spells it. */
  type: string;
  headers: string[];
  /** The headers whose text reaches as_date or as_instant, and as_number, so that it tells the file's conventions. */
  dateHeaders: string[];
  numberHeaders: string[];
  /** Of those, the ones that are read just as they stand. */
  wholeHeaders: string[];
  readsDates: boolean;
  /** A date is made from other text than a cell's, whose order the file may never show. */
  buildsDates: boolean;
}

/** The conventions under which as_number, as_date and as_instant read. */
export interface Readers {
  /** Without it, a date that either order can read makes its expression fail. */
  dateOrder?: 'DMY' | 'MDY';
  usesComma: boolean;
}

const RESPELLING = /replace$|^translate$/;

export async function parseExpression(session: Session, written: string): Promise<Expression> {
  const { columns: headers, sql, type, faults } = await compileExpression(session, written);
  const tree = await parseSelect(session, `select (${sql}\n)`);
  if (typeof tree === 'string' || faults.length > 0)
    throw new UsageError(`A mapping's expression is wrong: ${sql}\n  ${faults.join('\n  ')}`);
  const callsOf = (name: RegExp): SyntaxNode[] =>
    usageOf(tree).calls.filter((call) => name.test(call.function_name ?? ''));
  const headersIn = (calls: SyntaxNode[]): string[] => {
    const names = calls.flatMap(({ children, schema }) => {
      const { calls: inner, columns } = usageOf({ children });
      if (inner.some((call) => RESPELLING.test(call.function_name ?? ''))) return [];
      return [schema, ...columns.map((column) => column.column_names?.[0])];
    });
    return headers.filter((header) => names.some((name) => foldCase(name ?? '') === foldCase(header)));
  };
  const dateCalls = callsOf(/^as_(date|instant)$/i);
  const isOfCell = (call: SyntaxNode): boolean =>
    call.children?.[0]?.class === 'COLUMN_REF' && headersIn([call]).length > 0;
  return {
    sql,
    type,
    headers,
    dateHeaders: headersIn(dateCalls),
    numberHeaders: headersIn(callsOf(/^as_number$/i)),
    wholeHeaders: headersIn(callsOf(/^as_/i).filter(isOfCell)),
    readsDates: dateCalls.length > 0,
    buildsDates: !dateCalls.every(isOfCell),
  };
}

export function givesNumber({ type }: Expression): boolean {
  return /^(?:FLOAT|DOUBLE|DECIMAL\(.*\)|U?[A-Z]*INT(?:EGER)?)$/.test(type);
}

/** The result as the text that its column will read. */
export function resultText({ sql, type }: Expression, column: SourceColumn, zone: string | undefined): string {
  const result = `(${sql}\n)`;
  if (type === INSTANT && column.type === 'date') return `${wallTime(result, zone)}::date::varchar`;
  const isWholeId = column.type === 'text' && ['FLOAT', 'DOUBLE'].includes(type);
  return isWholeId ? String.raw`regexp_replace(${result}::varchar, '\.0$', '')` : `${result}::varchar`;
}

// typedValue has a date's `parts` in scope where it asks for the order.
const ORDER_SHOWN = `(case when parts.b >= 'a' or try_cast(parts.a as int) > 12 then true
  when try_cast(parts.b as int) > 12 or try_cast(parts.a as int) = try_cast(parts.b as int) or parts.a = '' then false
  else _fail(parts.a) end)`;

export interface ReaderContext extends Readers {
  timeZone: string | undefined;
  limits: DateLimits;
  arrivedAt: string;
}

/** Defines as_number, as_date and as_instant for the session's next statements. */
export async function defineReaders(session: Session, context: ReaderContext): Promise<void> {
  const { dateOrder, usesComma, timeZone = 'UTC', limits, arrivedAt } = context;
  const conventions = {
    usesComma: `(${usesComma} and typeof(_text) = 'VARCHAR')`,
    dayFirst: dateOrder ? String(dateOrder === 'DMY') : ORDER_SHOWN,
    zone: timeZone === 'UTC' ? undefined : literal(timeZone),
  };
  const span = believedSpan(limits, `${literal(arrivedAt)}::timestamptz`);
  const time = (type: 'date' | 'instant'): string =>
    bind('_time', typedValue('(_text::varchar)', type, conventions), believed('_time', span));
  await session.run(`${FAIL_MACRO};
    create or replace macro as_number(_text) as ${typedValue('(_text::varchar)', 'number', conventions)};
    create or replace macro as_date(_text) as ${time('date')};
    create or replace macro as_instant(_text) as ${time('instant')}`);
}
