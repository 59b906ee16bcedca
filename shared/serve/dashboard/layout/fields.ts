import type { Filter, Page } from './page.js';
import type { Format, Series } from './protocol.js';

type FieldMaker = (key: string, label: string, more?: Partial<Series>) => Series;

function maker(format: Format, defaults: Partial<Series> = {}): FieldMaker {
  return (key, label, more) => ({ key, label, format, ...defaults, ...more });
}

export const text = maker('text');
export const count = maker('count');
export const number = maker('number');
export const money = maker('money');
export const percent = maker('percent');
/** A signed percentage. */
export const change = maker('change');
export const days = maker('number', { unit: 'days' });
export const date = maker('date');
export const month = maker('month');
export const instant = maker('instant');

/** A filter that offers the values that a column has. */
export function choice(key: string, label: string, table: string, value: string, name = value): Filter {
  return {
    key,
    label,
    options: `select distinct (${value})::varchar as value, (${name})::varchar as label from ${table}
      where (${value}) is not null order by label, value`,
  };
}

export function dateRange(label: string, table: string, column: string): Page['dates'] {
  return { label, sql: `select min(${column})::date as first, max(${column})::date as last from ${table}` };
}

/** SQL for a count in running text: `12,345`. */
export function countText(expression: string): string {
  return `format('{:,}', round(${expression})::bigint)`;
}
